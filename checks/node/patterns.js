// Reads a JSON array of cases from standard input. For each, prints whether each subject matches,
// or null if the pattern is not valid.

import { readFileSync } from "node:fs";

/** @typedef {{ pattern: string, flags: string, subjects: string[] }} Case */

/**
 * @param {Case} testCase
 * @returns {boolean[] | null}
 */
function verdicts({ pattern, flags, subjects }) {
  let expression;
  try {
    expression = new RegExp(pattern, flags);
  } catch {
    return null;
  }
  return subjects.map((subject) => expression.test(subject));
}

/** @type {Case[]} */
const cases = JSON.parse(readFileSync(0, "utf8"));
process.stdout.write(JSON.stringify(cases.map(verdicts)));
