// The JavaScript package past its limits, and its memory.

import assert from "node:assert/strict";
import { test } from "node:test";
import { MAX_NESTING, NESTINGS, lines, nest } from "./deep-texts.js";

/** @typedef {import("../../packaging/wasm/js/index.js").Options} Options */

/** @type {WebAssembly.Memory[]} The memory of each instance that the package has made. */
const memories = [];
WebAssembly.Instance = class extends WebAssembly.Instance {
  /** @param {ConstructorParameters<typeof WebAssembly.Instance>} parameters */
  constructor(...parameters) {
    super(...parameters);
    memories.push(/** @type {WebAssembly.Memory} */ (this.exports.memory));
  }
};
const { MotlyError, evaluate, fix, format, highlight, lint, why } = (await import("./library.js")).motly;

/** @type {(text: string, options?: Options) => boolean} */
const meetsLimit = (text, options) => lint(text, options).some(({ rule }) => rule === "limit-exceeded");

/** @param {() => unknown} call */
function assertRefusedForLimit(call) {
  assert.throws(call, (error) => error instanceof MotlyError && error.findings.some(({ rule }) => rule === "limit-exceeded"));
  assert.deepEqual(evaluate("a = 1"), { a: 1 });
}

test("deeper nesting is an ordinary error", () => {
  for (const [language, write] of NESTINGS) {
    for (const text of [MAX_NESTING + 1, 50_000].map(write)) {
      assert(meetsLimit(text, { language }), `${language}, ${text.length} characters`);
      assert(Array.isArray(highlight(text, { language })));
      if (language !== "malloy") {
        assertRefusedForLimit(() => format(text, { language }));
      }
    }
  }
});

test("a text or a value past the limit of size is an ordinary error", () => {
  const huge = "# 😀".repeat(9_000_000);
  assertRefusedForLimit(() => format(huge));
  assertRefusedForLimit(() => lint(huge, { language: "markdown" }));
  assertRefusedForLimit(() => evaluate(`s = ${"x".repeat(1e6)}  a = [${"$s, ".repeat(300)}]`));
  for (const operator of ["=", ":="]) {
    const doubling = lines(40, (index) => `a${index + 1} { x ${operator} $a${index}  y ${operator} $a${index} }`);
    assertRefusedForLimit(() => evaluate(`a0 = 1\n${doubling}`));
  }
  assert((memories.at(-1)?.buffer.byteLength ?? Infinity) <= 128 << 20, "the memory was not given back");
});

test("the module works after its caller's stack has run out inside it", () => {
  const text = nest("a { ", "b = 1", " }", MAX_NESTING);
  const expected = format(text);
  const instances = memories.length;
  /** @type {(depth: number) => string} */
  const descend = (depth) => {
    try {
      return descend(depth + 1);
    } catch (error) {
      if (depth % 100 > 0) {
        throw error;
      }
      return format(text);
    }
  };
  assert.equal(descend(0), expected);
  assert(memories.length > instances, "the stack never ran out inside the module");
  assert.equal(format(text), expected);
});

test("memory does not grow over 10,000 calls", (context) => {
  /** @param {number} index */
  const callEach = (index) => {
    const text = `k${index} { host = north-gate  n = ${index} }\nb := $k${index}\n`;
    const schema = `OPTIONAL.k${index}.OPTIONAL.host.VALUE = string { MATCHES = "^n${index}" }`;
    format(text, { format: { line_width: 20 + (index % 50) } });
    lint(text, { schema, target: "0.9" });
    lint(`# bar_chrat${index}\nrun: a -> b`, { language: "malloy" });
    fix(text, { unsafe_fixes: true });
    evaluate([text, "c = $b"]);
    evaluate(`a: ${index}`, { language: "moon" });
    why(text, 0);
    highlight(`${text} [`);
    assert.throws(() => format(`${text} = [`), MotlyError);
    assert.throws(() => lint(text, { rules: { [`r${index}`]: "off" } }), TypeError);
  };
  const measure = () => [memories.length, memories.at(-1)?.buffer.byteLength];
  // An instance that earlier tests have grown would have room to hide a leak in.
  assert.throws(() => format("é".repeat(2 ** 25)), MotlyError);
  Array.from({ length: 100 }, (_, index) => callEach(1000 + index));
  const before = measure();
  assert(Number(before[1]) < 16 << 20, `${before[1]} bytes`);
  Array.from({ length: 1000 }, (_, index) => callEach(2000 + index));
  assert.deepEqual(measure(), before);
  context.diagnostic(`${before[1]} bytes`);
});
