// The panel with the value, the formatted text or the explanation.

import type { Explanation, Highlight, Range } from "motly-wasm";
import type { Panel } from "./analyse.ts";
import { button, byId, classOf, element, prose } from "./dom.ts";
import type { Project } from "./project.ts";

type GoTo = (path: string, range: Range) => void;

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

function explained({ key, steps, summary }: Explanation, { open }: Project, goTo: GoTo): HTMLElement[] {
  const isLayered = steps.some(({ path }) => path !== open);
  const items = steps.map((step) => {
    const place = isLayered ? `${step.path}, line ${step.start.line}` : `Line ${step.start.line}`;
    return element("li", "", button("place", () => goTo(step.path, step), place), ": ", ...prose(step.message));
  });
  return [
    element("p", "", element("code", "hl-property", key)),
    ...(items.length > 0 ? [element("ol", "", ...items)] : []),
    ...summary.map((sentence) => element("p", "", ...prose(sentence))),
  ];
}

export function showPanel(panel: Panel, project: Project, goTo: GoTo): void {
  if ("code" in panel) {
    byId("panel").replaceChildren(coloured(panel.code, panel.highlights));
  } else if ("explanation" in panel) {
    byId("panel").replaceChildren(...explained(panel.explanation, project, goTo));
  } else {
    byId("panel").replaceChildren(element("p", "aside", ...prose(panel.notice)));
  }
}

export function showStacks(stacks: string[], chosen: string): void {
  byId("stack-label").hidden = stacks.length === 0;
  byId("stack").replaceChildren(...stacks.map((name) => new Option(name, name, false, name === chosen)));
}
