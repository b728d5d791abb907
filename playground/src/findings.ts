// The list of findings, each with a way to its place and a button for its fix.

import type { Finding } from "motly-wasm";
import { button, byId, element, prose } from "./dom.ts";
import type { Editor } from "./editor.ts";
import { SCHEMA_PATH } from "./state.ts";

const MAX_LISTED = 100;

function item(finding: Finding, reveal: (path: string) => Editor): HTMLElement {
  const { path, start, severity, rule, message, help, fix } = finding;
  const place = `${path === SCHEMA_PATH ? "schema " : ""}line ${start.line}`;
  const head = [element("strong", "", severity), ` ${rule}, `, button("place", () => reveal(path).goTo(finding), place)];
  const made = element("li", severity, element("p", "aside", ...head), element("p", "", ...prose(message)));
  if (help) {
    made.append(element("p", "aside", ...prose(help)));
  }
  if (fix) {
    const label = fix.applicability === "safe" ? "Fix: " : "Fix (a guess): ";
    made.append(button("fix", () => reveal(path).apply(fix), label, ...prose(fix.message)));
  }
  return made;
}

function headline(count: number): string {
  const listed = count > MAX_LISTED ? `, of which the first ${MAX_LISTED} are listed` : "";
  return count === 1 ? "1 finding" : `${count || "No"} findings${listed}`;
}

export function showStatus(text: string): void {
  // A screen reader would announce the same words at every key.
  if (byId("status").textContent !== text) {
    byId("status").textContent = text;
  }
}

export function showFindings(findings: Finding[], reveal: (path: string) => Editor): void {
  showStatus(headline(findings.length));
  byId("findings").replaceChildren(...findings.slice(0, MAX_LISTED).map((finding) => item(finding, reveal)));
}
