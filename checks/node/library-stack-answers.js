// Reads a JSON array of layers with their options from standard input. For each, prints the
// library's findings without offsets, and the changes from the first layer alone to the second.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { motly } from "./library.js";

/** @typedef {import("../../packaging/wasm/js/index.js").Layer} Layer */

/** @param {Layer[]} layers */
function changes([before, after]) {
  try {
    return motly.diff([before], [after]);
  } catch (error) {
    assert(error instanceof motly.MotlyError, String(error));
    return "refused";
  }
}

/** @param {{ layers: Layer[], options: object }} question */
function answer({ layers, options }) {
  const findings = JSON.stringify(motly.lint(layers, options), (key, value) => (key === "offset" ? undefined : value));
  return { lint: JSON.parse(findings), diff: changes(layers) };
}

process.stdout.write(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map(answer)));
