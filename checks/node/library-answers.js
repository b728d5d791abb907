// Reads a JSON array of texts with their settings from standard input, and prints what the
// library makes of each. Offsets are checked here and dropped, since the binary reports none.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { motly } from "./library.js";

/** @typedef {import("../../packaging/wasm/js/index.js").Finding} Finding */
/** @typedef {import("../../packaging/wasm/js/index.js").Language} Language */

/**
 * @param {Finding[]} findings
 * @param {string} text
 * @param {string} path
 */
function withoutOffsets(findings, text, path) {
  const laterStarts = [...text.matchAll(/\r\n|\r|\n/g)].map((it) => it.index + it[0].length);
  const starts = [text.startsWith("\uFEFF") ? 1 : 0, ...laterStarts];
  const own = findings.filter((finding) => finding.path === path);
  const ranges = own.flatMap((it) => [it, ...(it.fix?.edits ?? []), ...it.related.filter((other) => other.path === path)]);
  for (const { line, column, offset } of ranges.flatMap(({ start, end }) => [start, end])) {
    assert.equal([...text.slice(starts[line - 1], offset)].length + 1, column, `${path}:${line}`);
  }
  return JSON.parse(JSON.stringify(findings, (key, value) => (key === "offset" ? undefined : value)));
}

/** @param {() => unknown} call */
function orRefused(call) {
  try {
    return call();
  } catch (error) {
    assert(error instanceof motly.MotlyError, String(error));
    return "refused";
  }
}

/**
 * Values stay text, because they can nest deeper than the caller's JSON reader goes.
 *
 * @param {{ text: string, path: string, language: Language, settings: object, printed: string | null }} question
 * `printed` is the output of `motly eval`, if that was run.
 */
function answer({ text, path, language, settings, printed }) {
  const options = { ...settings, path, language };
  const [fix, guess] = [false, true].map((unsafe_fixes) => {
    const fixed = motly.fix(text, { ...options, unsafe_fixes });
    return [fixed.text, withoutOffsets(fixed.findings, fixed.text, path)];
  });
  assert(motly.highlight(text, options).every(({ start, end }) => start < end && end <= text.length), path);
  // `motly eval` applies no schema to MOTLY, whatever the `#!` line names.
  const unchecked = language === "motly" ? { ...options, schema: "ADDITIONAL = accept" } : options;
  return {
    lint: withoutOffsets(motly.lint(text, options), text, path),
    format: orRefused(() => [motly.format(text, options)]),
    evaluate: printed === null ? null : orRefused(() => JSON.stringify(motly.evaluate(text, unchecked))),
    printed: printed === null ? null : printed === "" ? "refused" : JSON.stringify(JSON.parse(printed)),
    fix,
    guess,
  };
}

process.stdout.write(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map(answer)));
