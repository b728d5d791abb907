// The imports that the library passes over without a finding.

import type { Language } from "motly-wasm";
import { folderOf, resolve } from "../paths.ts";
import { type File, fileNamed } from "../project.ts";
import { type Skip, lacking } from "./skips.ts";

const MALLOY_IMPORT = /\bimport\s*(?:\{[^{}]*\}\s*from\s*)?(?:"([^"\n]*)"|'([^'\n]*)')/;
const MALLOY_COMMENT = /(?:\/\/|--|#).*|\/\*[^]*?(?:\*\/|$)/;
const MALLOY_STRING = /"""[^]*?(?:"""|$)|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`\n]*`/;
// Comments and strings are matched too, so that the word `import` in them counts for nothing.
const MALLOY_TOKEN = new RegExp([MALLOY_IMPORT, MALLOY_COMMENT, MALLOY_STRING].map((it) => it.source).join("|"), "gi");

function importsOf({ name, text }: File): string[] {
  const paths = [...text.matchAll(MALLOY_TOKEN)].map((token) => token[1] ?? token[2]);
  return paths.filter((path) => path !== undefined).map((path) => resolve(path, folderOf(name)));
}

function leadsTo(start: File, goal: File, files: File[]): boolean {
  const reached = new Set([start]);
  for (const file of reached) {
    for (const name of importsOf(file)) {
      reached.add(fileNamed(files, name) ?? start);
    }
  }
  return reached.has(goal);
}

function isWholeModel({ text }: File): boolean {
  const code = text.replace(MALLOY_TOKEN, "");
  const isPaired = ["{}", "()", "[]"].every(([opening, closing]) => code.split(opening).length === code.split(closing).length);
  const hasCode = code.trim() !== "" || /\bimport\b/i.test(text);
  const isNotebookOrConflict = /^(>>>|<<<<<<<)/m.test(text);
  return isPaired && hasCode && !isNotebookOrConflict;
}

export function unfollowedImports(file: File, language: Language, files: File[]): Skip[] {
  if (language === "meld" && /^[ \t]*@(import|embed)\b/m.test(file.text)) {
    return [{ message: `What \`${file.name}\` imports or embeds was not checked: the playground does not follow Meld's paths.` }];
  }
  if (language !== "malloy") {
    return [];
  }
  const skips: Skip[] = [];
  const unfollowed = `An import of \`${file.name}\` was not followed`;
  for (const name of importsOf(file)) {
    const imported = fileNamed(files, name);
    if (!imported) {
      skips.push(lacking(name, unfollowed));
    } else if (leadsTo(imported, file, files)) {
      skips.push({ message: `${unfollowed}: \`${name}\` leads back to it.` });
    } else if (!isWholeModel(imported)) {
      skips.push({ message: `${unfollowed}: \`${name}\` is not a whole Malloy model.` });
    }
  }
  return skips;
}
