// What the files' tabs and the views' tabs have in common.

import { listenToArrows } from "./arrows.ts";

export function listenToTabs(list: HTMLElement, choose: (index: number) => void): void {
  const select = (tab: HTMLElement): void => {
    tab.focus();
    choose([...list.children].indexOf(tab));
  };
  listenToArrows(list, "row", select);
  list.addEventListener("click", ({ target }) => {
    const tab = (target as Element).closest("button");
    if (tab) {
      select(tab);
    }
  });
}

export function markTab(list: HTMLElement, chosen: number, panel: HTMLElement): void {
  list.querySelectorAll("button").forEach((tab, index) => {
    tab.ariaSelected = String(index === chosen);
    tab.tabIndex = index === chosen ? 0 : -1;
  });
  panel.setAttribute("aria-labelledby", list.children[chosen].id);
}
