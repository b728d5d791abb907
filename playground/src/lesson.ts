// An example's lesson. It outlasts a small edit, such as the fix that it asks for, and goes when the example does.

import { announce, byId, prose } from "./dom.ts";
import { EXAMPLES, type Example } from "./examples.ts";
import { type Project, fileNamed } from "./project.ts";

function wordedLines(text: string): string[] {
  return text.split("\n").filter((line) => /\w/.test(line));
}

/** At least half of the lines of each are in the other. */
function isMostly(original: string, text: string): boolean {
  const [originalLines, lines] = [wordedLines(original), wordedLines(text)];
  const kept = originalLines.filter((line) => lines.includes(line));
  return 2 * kept.length >= Math.max(originalLines.length, lines.length);
}

function isOnShow(example: Example, { files, open }: Project): boolean {
  const originals = example.project.files;
  const isKept = originals.every(({ name, text }) => isMostly(text, fileNamed(files, name)?.text ?? ""));
  return isKept && fileNamed(originals, open) !== undefined;
}

export function showLesson(project: Project): void {
  const example = EXAMPLES.find((it) => isOnShow(it, project));
  announce(byId("lesson"), ...prose(example?.lesson ?? ""));
  byId("lesson").hidden = !example;
}
