// One tab for each file, with the number of its findings.

import type { Finding } from "motly-wasm";
import { byId, element } from "./dom.ts";
import { type Project, openFile } from "./project.ts";
import { markTab } from "./tabs.ts";

const list = byId("files");

function newTab(index: number): HTMLElement {
  const tab = element("button", "", element("span", "name"), element("span", "count"));
  tab.id = `file-${index}`;
  tab.role = "tab";
  tab.setAttribute("aria-controls", "text");
  return tab;
}

/** The tabs are reused, so that one keeps the focus. */
export function showFileTabs(project: Project): void {
  while (list.children.length > project.files.length) {
    list.lastElementChild?.remove();
  }
  project.files.forEach(({ name }, index) => {
    const tab = list.children[index] ?? list.appendChild(newTab(index));
    tab.children[0].textContent = name;
  });
  markTab(list, project.files.indexOf(openFile(project)), byId("text"));
}

export function showCounts({ files }: Project, findings: Finding[]): void {
  files.forEach(({ name }, index) => {
    const own = findings.filter(({ path }) => path === name);
    const count = list.children[index].children[1];
    count.className = `count ${own.some(({ severity }) => severity === "error") ? "error" : "warning"}`;
    count.replaceChildren();
    if (own.length > 0) {
      count.append(` ${own.length}`, element("span", "unseen", own.length === 1 ? " finding" : " findings"));
    }
  });
}
