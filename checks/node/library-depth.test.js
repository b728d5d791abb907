// The JavaScript package at its limits of depth. WebAssembly's frames lie on the engine's own stack,
// and their size depends on the compiler, so checks/wasm.sh runs this with each of V8's two.

import assert from "node:assert/strict";
import { test } from "node:test";
import { MAX_NESTING, NESTINGS, lines, nest } from "./deep-texts.js";
import { motly } from "./library.js";

const { MotlyError, diff, evaluate, fix, format, highlight, lint, why } = motly;

/** @type {(...parameters: Parameters<typeof lint>) => string[]} */
const rules = (text, options) => lint(text, options).map(({ rule }) => rule);

/** @type {(data: unknown) => number} */
function depthOf(data) {
  let depth = 0;
  for (; data instanceof Object; depth++) {
    data = Object.values(data).at(-1);
  }
  return depth;
}

test("every language works with nesting at the limit", () => {
  for (const [language, write] of NESTINGS) {
    const [text, options] = [write(MAX_NESTING), { language }];
    assert(!rules(text, options).includes("limit-exceeded"), language);
    assert.equal(format(format(text, options), options), format(text, options));
    assert.equal(fix(text, options).text, text);
    assert.notEqual(highlight(text, options).length, 0);
    if (["motly", "lacl", "moon"].includes(language)) {
      assert.match(JSON.stringify(evaluate(text, options)), /1/);
    }
    if (["motly", "lacl", "moon", "malloy"].includes(language)) {
      assert.equal(diff(text, text.replace("1", "2"), options).length, 1, language);
    }
  }
});

test("a value at the limit of depth is evaluated, explained and checked against a schema", () => {
  /** @param {number} last */
  const deepPaths = (last) => `${nest(`${"a.".repeat(254)}a {`, `${"a.".repeat(last)}end = 1`, "}", 4)}\n`;
  const text = deepPaths(3);
  assert.equal(depthOf(evaluate(`${text}b := $a`)), 1024);
  assert.equal(depthOf(evaluate(text, { shape: "tree", dates: true })), 2049);
  assert.equal(diff(text, text.replace("1", "2")).length, 1);
  assert.equal(why(text, text.indexOf("end"))?.steps.length, 1);
  const schema = "TYPES.Link.OPTIONAL { a = Link  end = string }\nADDITIONAL = Link";
  assert.deepEqual(rules(deepPaths(1), { schema, target: "0.9" }), ["wrong-type"]);
  assert.deepEqual(rules(deepPaths(4)), ["limit-exceeded"]);
});

test("links make lists and maps at the limit of depth", () => {
  const step = 204;
  /** @type {["motly" | "moon", string, (index: number) => string][]} */
  const rows = [
    ["motly", "k0 = 1", (index) => `k${index + 1} = ${nest("[", `$k${index}`, "]", step)}`],
    ["motly", "k0 = 1", (index) => `k${index + 1}${".k".repeat(step)} = $k${index}`],
    ["moon", "k0: 1", (index) => `k${index + 1}: ${nest("[", `@k${index}`, "]", step)}`],
    ["moon", "k0: 1", (index) => `k${index + 1}: ${nest("{k: ", `@k${index}`, "}", step)}`],
  ];
  for (const [language, first, next] of rows) {
    assert.equal(depthOf(evaluate(`${first}\n${lines(5, next)}`, { language })), 1021);
    const deepest = `${first}\n${lines(5, next)}`;
    assert.equal(depthOf(evaluate(deepest, { language, dates: true })), 1021);
    assert.equal(diff(deepest, deepest.replace("1", "2"), { language }).length, 6);
    assert.equal(depthOf(diff(first, deepest, { language }).at(-1)?.new), 1020);
    assert.throws(() => evaluate(`${first}\n${lines(6, next)}`, { language }), MotlyError);
  }
});

test("long chains of types, links and patterns do not overflow the stack", () => {
  const unions = `TYPES {\n${lines(3000, (index) => `T${index} = [T${index + 1}, boolean]`)}T3000 = string }\nOPTIONAL.a = T0`;
  assert(rules("a = 1", { schema: unions }).includes("limit-exceeded"));
  const links = `a0 = 1\n${lines(20_000, (index) => `a${index + 1} = $a${index}`)}`;
  assert.equal(Object.values(evaluate(links) ?? {}).at(-1), 1);
  const pattern = `OPTIONAL.a.VALUE = string { MATCHES = "${nest("(", "x", ")", 100_000)}" }`;
  assert.deepEqual(rules("a = x", { schema: pattern }), ["invalid-schema"]);
});
