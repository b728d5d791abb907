// Notices a text that is in another language than its file's name says.

import { type Finding, type Language, lint } from "motly-wasm";

const MALLOY_SIGN =
  /^[ \t]*(?:(?:source|query|view|dimension|measure|given)\s*:\s*(?:#.*\n\s*)*[\w`]+(?:\([^()]*\))?\s*(?:is\b|::)|run\s*:\s*[\w`(]|import\s*["'{])/im;

/** What only one language has. Those that can hold another come first. */
const SIGNS: [Language, RegExp][] = [
  ["malloy", /^>>>(?:malloy|markdown|sql)\b/m],
  ["meld", /^@(?:(?:text|data|path|define)[ \t]+[\w.]+.*=|(?:import|embed|run)[ \t]+\[)/m],
  ["markdown", /^```\w*\r?$/m],
  ["malloy", MALLOY_SIGN],
  ["lacl", /^@schema\b|^\w+ \[(?:string|int|float|bool|version|datetime|duration|size)\] *:?=/m],
];

/** MOTLY's heredocs and long strings can hold any language. */
const MOTLY_LONG_STRING = /<<<[^]*?(?:>>>|$)|=\s*("""|''')[^]*?(?:\1|$)/g;

function hasSyntaxError(findings: Finding[]): boolean {
  return findings.some(({ rule }) => rule === "syntax-error");
}

function isMotly(text: string): boolean {
  return /^[ \t]*[\w.]+[ \t]*=/m.test(text) && !hasSyntaxError(lint(text));
}

/** `findings` are those that the text has in its file's language. */
export function otherLanguage(text: string, language: Language, findings: Finding[]): Language | undefined {
  // Only the annotations of Malloy are parsed, so no error gives another language away there.
  if (language !== "malloy" && !hasSyntaxError(findings)) {
    return undefined;
  }
  const code = text.replace(MOTLY_LONG_STRING, "");
  const signed = SIGNS.find(([, sign]) => sign.test(code))?.[0];
  if (language === "malloy") {
    return !signed && isMotly(text) ? "motly" : undefined;
  }
  return signed === language ? undefined : signed;
}
