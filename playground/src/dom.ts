// Builds elements. Strings only ever become text nodes.

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.className = className;
  children.forEach((child) => made.append(child));
  return made;
}

export function button(className: string, action: () => void, ...children: (Node | string)[]): HTMLElement {
  const made = element("button", className, ...children);
  made.addEventListener("click", action);
  return made;
}

/** Changes a live region only if its words change, or a screen reader would announce them at every key. */
export function announce(region: HTMLElement, ...children: (Node | string)[]): void {
  const next = element("div", "", ...children);
  if (region.textContent !== next.textContent) {
    region.replaceChildren(...next.childNodes);
  }
}

/** A message, with what stands in backticks set as code. */
export function prose(message: string): (Node | string)[] {
  return message.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? element("code", "", part) : part));
}

/** The classes for a capture such as `string.escape`: the general one, then the exact one. */
export function classOf(capture: string): string {
  return `hl-${capture.split(".")[0]} hl-${capture.replaceAll(".", "-")}`;
}
