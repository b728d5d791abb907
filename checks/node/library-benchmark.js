// Times the package's `evaluate` beside the published loader, in one process, and prints a table.

import assert from "node:assert/strict";
import { MOTLYSession } from "@malloydata/motly-ts-parser";
import { motly } from "./library.js";

const SIZES = [
  { kilobytes: 4, warmUps: 200, rounds: 201, aim: 1 },
  { kilobytes: 135, warmUps: 1, rounds: 5, aim: 50 },
];

/** @param {number} index */
const deployment = (index) => `deployment_${index}: {
  artifact = "images.example.org/orders:${index % 9}.${index % 50}"
  copies = ${1 + (index % 40)}
  active = @${index % 2 === 0}
  teams = [orders, stock, pricing]
  budget: {
    usual: { cores = 2  memory = "${64 + index} MiB" }
    peak: { cores = 16  memory = "${4096 + index} MiB" }
  }
  health: { route = "/orders/ready"  seconds = 30  method = get }
  listeners = [{ role = web, port = ${1024 + index} }, { role = admin, port = 9000 }]
}
`;

/** @param {number} kilobytes */
function textOf(kilobytes) {
  let text = "";
  for (let index = 0; text.length < kilobytes * 1000; index++) {
    text += deployment(index);
  }
  return text;
}

/** @param {string} text */
function load(text) {
  const session = new MOTLYSession();
  assert.deepEqual(session.parse(text).errors, []);
  return session.finish().getValue().properties;
}

/** @param {() => unknown} work */
function milliseconds(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** @param {number[]} times */
const median = (times) => times.sort((a, b) => a - b)[times.length >> 1];

console.log("| Text | `evaluate`, ms | The loader, ms | Times as fast | Aim |\n|---|---|---|---|---|");
for (const { kilobytes, warmUps, rounds, aim } of SIZES) {
  const text = textOf(kilobytes);
  assert.deepEqual(Object.keys(motly.evaluate(text) ?? {}).sort(), Object.keys(load(text) ?? {}).sort());
  const turn = () => [milliseconds(() => motly.evaluate(text)), milliseconds(() => load(text))];
  const turns = Array.from({ length: warmUps + rounds }, turn).slice(warmUps);
  const [ours, theirs] = [0, 1].map((side) => median(turns.map((times) => times[side])));
  console.log(`| ${kilobytes} KB | ${ours.toFixed(2)} | ${theirs.toFixed(2)} | ${(theirs / ours).toFixed(1)} | ${aim} |`);
}
