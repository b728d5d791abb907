// A line that says what has just happened.

import { button, byId, element, prose } from "./dom.ts";

export function hideNotice(): void {
  byId("notice").replaceChildren();
}

export function showNotice(message: string, undo?: () => void): void {
  const actions = undo ? [button("", undo, "Undo")] : [];
  byId("notice").replaceChildren(element("p", "", ...prose(message)), ...actions, button("", hideNotice, "Dismiss"));
}
