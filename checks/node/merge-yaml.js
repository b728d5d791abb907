// Reads a JSON array of stacks from standard input, each a list of YAML texts with the base first.
// Prints the data of each stack, with every later text applied as a merge patch (RFC 7386).

import { readFileSync } from "node:fs";
import { parse } from "yaml";

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
function isMap(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * Changes neither argument, since aliases share their objects.
 *
 * @param {unknown} old
 * @param {unknown} patch
 * @returns {unknown}
 */
function merged(old, patch) {
  if (!isMap(patch)) {
    return patch;
  }
  const members = new Map(isMap(old) ? Object.entries(old) : []);
  for (const [key, change] of Object.entries(patch)) {
    if (change === null) {
      members.delete(key);
    } else {
      members.set(key, merged(members.get(key), change));
    }
  }
  return Object.fromEntries(members);
}

/** @type {string[][]} */
const stacks = JSON.parse(readFileSync(0, "utf8"));
const results = stacks.map((texts) => texts.map((text) => parse(text, { merge: true, maxAliasCount: -1 })).reduce(merged));
// MOTLY has no null, and `@none` evaluates to `{}`.
process.stdout.write(JSON.stringify(results, (_, value) => value ?? {}));
