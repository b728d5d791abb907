// The list of findings, each with a way to its place and a button for its fix, and the skipped checks.

import type { Fix, Language, Range } from "motly-wasm";
import type { ProjectFinding, Report } from "./check/lint.ts";
import type { Skip } from "./check/skips.ts";
import { announce, button, byId, element, prose } from "./dom.ts";
import { LANGUAGES } from "./languages.ts";
import { type File, fileNamed } from "./project.ts";
import { explainRule } from "./rules.ts";

const MAX_LISTED = 100;

export interface FindingActions {
  goTo: (path: string, range: Range) => void;
  applyFix: (path: string, fix: Fix) => void;
  addFile: (name: string) => void;
}

/** The file is named only if there are several. */
export function placeOf(path: string, range: Range, files: File[], goTo: FindingActions["goTo"]): Node | string {
  const line = `line ${range.start.line}`;
  if (!fileNamed(files, path)) {
    return `${path}, ${line}`;
  }
  return button("place", () => goTo(path, range), files.length > 1 ? `${path}, ${line}` : line);
}

function findingItem(finding: ProjectFinding, files: File[], actions: FindingActions): HTMLElement {
  const { path, severity, rule, message, help, fix, related, stacks } = finding;
  const explain = button("rule", () => explainRule(rule), rule);
  explain.title = "Explain this rule";
  const head = element("p", "aside", element("strong", "", severity), " ", explain, ", ", placeOf(path, finding, files, actions.goTo));
  if (stacks.length > 0) {
    head.append(`, in ${stacks.length === 1 ? "the stack" : "the stacks"} ${stacks.join(", ")}`);
  }
  const made = element("li", severity, head, element("p", "", ...prose(message)));
  for (const other of related.filter((it) => it.path !== path)) {
    made.append(element("p", "aside", placeOf(other.path, other, files, actions.goTo), ": ", ...prose(other.message)));
  }
  if (help) {
    made.append(element("p", "aside", ...prose(help)));
  }
  if (fix) {
    const label = fix.applicability === "safe" ? "Fix: " : "Fix (a guess): ";
    made.append(button("fix", () => actions.applyFix(path, fix), label, ...prose(fix.message)));
  }
  return made;
}

function skipItem({ message, missing }: Skip, actions: FindingActions): HTMLElement {
  const made = element("li", "skipped", element("p", "", element("strong", "", "skipped"), " ", ...prose(message)));
  if (missing !== undefined) {
    made.append(button("fix", () => actions.addFile(missing), "Add ", element("code", "", missing)));
  }
  return made;
}

function headline({ findings, skips }: Report): string {
  const parts = [];
  if (findings.length > 0) {
    const listed = findings.length > MAX_LISTED ? `, of which the first ${MAX_LISTED} are listed` : "";
    parts.push(findings.length === 1 ? "1 finding" : `${findings.length} findings${listed}`);
  }
  if (skips.length > 0) {
    parts.push(skips.length === 1 ? "1 check was skipped" : `${skips.length} checks were skipped`);
  }
  return parts.join(", and ") || "No findings";
}

function showInstead(status: string, ...offer: Node[]): void {
  announce(byId("status"), status);
  byId("offer").replaceChildren(...offer);
  byId("skips").replaceChildren();
  byId("findings").replaceChildren();
}

export function showFailure(): void {
  showInstead("motly could not check this");
}

/** Stands in for findings that only come from reading a text in the wrong language. */
export function offerLanguage(likely: Language, current: Language, accept: () => void, decline: () => void): void {
  const { title } = LANGUAGES[likely];
  const buttons = [button("primary", accept, `Switch to ${title}`), button("", decline, `Check it as ${LANGUAGES[current].title}`)];
  showInstead(`This looks like ${title}`, ...buttons);
}

export function showFindings(report: Report, files: File[], actions: FindingActions): void {
  announce(byId("status"), headline(report));
  byId("offer").replaceChildren();
  byId("skips").replaceChildren(...report.skips.map((skip) => skipItem(skip, actions)));
  byId("findings").replaceChildren(...report.findings.slice(0, MAX_LISTED).map((it) => findingItem(it, files, actions)));
}
