// The tabs, and the panel under them.

import type { Explanation, Highlight } from "motly-wasm";
import type { Panel } from "./analyse.ts";
import { button, byId, classOf, element, prose } from "./dom.ts";
import type { Editor } from "./editor.ts";
import { TABS, type Tab } from "./state.ts";

function coloured(code: string, highlights: Highlight[]): HTMLElement {
  const block = element("pre", "");
  let done = 0;
  for (const { start, end, name } of highlights) {
    if (start >= done) {
      block.append(code.slice(done, start), element("span", classOf(name), code.slice(start, end)));
      done = end;
    }
  }
  block.append(code.slice(done));
  return block;
}

function explained({ key, steps, summary }: Explanation, editor: Editor): HTMLElement[] {
  const items = steps.map((step) =>
    element("li", "", button("place", () => editor.goTo(step), `Line ${step.start.line}`), ": ", ...prose(step.message)),
  );
  return [
    element("p", "", element("code", "hl-property", key)),
    ...(items.length > 0 ? [element("ol", "", ...items)] : []),
    ...summary.map((sentence) => element("p", "", ...prose(sentence))),
  ];
}

export function showPanel(panel: Panel, editor: Editor): void {
  if ("code" in panel) {
    byId("panel").replaceChildren(coloured(panel.code, panel.highlights));
  } else if ("explanation" in panel) {
    byId("panel").replaceChildren(...explained(panel.explanation, editor));
  } else {
    byId("panel").replaceChildren(element("p", "aside", ...prose(panel.notice)));
  }
}

export function markTab(chosen: Tab): void {
  for (const tab of TABS) {
    byId(`tab-${tab}`).ariaSelected = String(tab === chosen);
    byId(`tab-${tab}`).tabIndex = tab === chosen ? 0 : -1;
  }
  byId("panel").setAttribute("aria-labelledby", `tab-${chosen}`);
}

export function listenToTabs(choose: (tab: Tab) => void): void {
  TABS.forEach((tab, index) => {
    const moves: Record<string, number | undefined> = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 };
    byId(`tab-${tab}`).addEventListener("click", () => choose(tab));
    byId(`tab-${tab}`).addEventListener("keydown", (event) => {
      const next = moves[event.key];
      if (next !== undefined) {
        event.preventDefault();
        const neighbour = TABS[(next + TABS.length) % TABS.length];
        choose(neighbour);
        byId(`tab-${neighbour}`).focus();
      }
    });
  });
}
