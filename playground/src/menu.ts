// The menu of examples, and of what was set aside. Moving through it opens nothing.

import { listenToArrows } from "./arrows.ts";
import { button, byId, element } from "./dom.ts";
import { EXAMPLES } from "./examples.ts";
import { EMPTY_FILE, type Project, openFile, projectOf } from "./project.ts";
import type { SetAside } from "./session.ts";

const MAX_EXCERPT_LENGTH = 40;

export interface MenuActions {
  setAside: () => SetAside[];
  open: (project: Project) => void;
  restore: (entry: SetAside) => void;
}

const menu = byId("menu");

function item(action: () => void, ...label: (Node | string)[]): HTMLElement {
  const choose = (): void => {
    menu.hidePopover();
    action();
  };
  return button("", choose, ...label);
}

function labelOf(entry: SetAside): (Node | string)[] {
  const file = "file" in entry ? entry.file : openFile(entry.project);
  const others = "file" in entry ? 0 : entry.project.files.length - 1;
  const excerpt = file.text.trimStart().slice(0, MAX_EXCERPT_LENGTH).split("\n")[0];
  return [others > 0 ? `${file.name} and ${others} more ` : `${file.name} `, element("code", "aside", excerpt)];
}

function fill(actions: MenuActions): void {
  const examples = EXAMPLES.map(({ title, project }) => item(() => actions.open(project), title));
  const empty = item(() => actions.open(projectOf([EMPTY_FILE])), "Start with an empty file");
  examples[0].autofocus = true;
  byId("examples").replaceChildren(...examples);
  byId("empty").replaceChildren(empty);
  const entries = actions.setAside();
  byId("set-aside").replaceChildren(...entries.map((entry) => item(() => actions.restore(entry), ...labelOf(entry))));
  byId("set-aside-title").hidden = entries.length === 0;
}

export function listenToMenu(actions: MenuActions): void {
  menu.addEventListener("beforetoggle", (event) => {
    if (event.newState === "open") {
      fill(actions);
      const { bottom, left } = byId("open-menu").getBoundingClientRect();
      menu.style.setProperty("--top", `${bottom}px`);
      menu.style.setProperty("--left", `${left}px`);
    }
  });
  listenToArrows(menu, "column", (next) => next.focus());
}
