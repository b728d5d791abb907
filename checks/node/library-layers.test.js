// The JavaScript package's `lint`, `why` and `diff` on layers, and `diff` in each language.

import assert from "node:assert/strict";
import { test } from "node:test";
import { motly } from "./library.js";

const { MotlyError, diff, lint, why } = motly;
const BASE = { path: "base.motly", text: "# 😀\ndb { host = localhost  pool = 1 }\ntls = false\n" };

/** @param {string} text */
const stack = (text) => [BASE, { path: "prod.motly", text }];

/** @param {ReturnType<typeof lint>} findings */
const places = (findings) => findings.map(({ path, start, rule }) => `${path}:${start.line} ${rule}`);

/** @param {ReturnType<typeof diff>} changes */
const outline = (changes) => changes.map((it) => [it.kind, it.path, it.old, it.new]);

/** @param {ReturnType<typeof diff>} changes */
const causes = (changes) => changes.flatMap((it) => it.causes).map(({ side, file, line }) => `${side} ${file}:${line}`);

test("lint gives each finding the path, positions and edits of its own layer", () => {
  const layers = stack("copy = $db\nname = north-gate");
  assert.deepEqual(places(lint(layers[1].text)), ["<text>:1 unresolved-reference", "<text>:2 unquoted-string"]);
  const findings = lint(layers);
  assert.deepEqual(places(findings), ["base.motly:3 bare-boolean", "prod.motly:2 unquoted-string"]);
  const fixed = findings.map(({ fix }, index) => {
    const edits = [...(fix?.edits ?? [])].reverse();
    return edits.reduce((text, it) => text.slice(0, it.start.offset) + it.content + text.slice(it.end.offset), layers[index].text);
  });
  assert.deepEqual(fixed, [BASE.text.replace("false", "@false"), 'copy = $db\nname = "north-gate"']);
});

test("lint checks the merged value against the schema, under the settings and comments", () => {
  const schema = "REQUIRED { port = integer  host = string }";
  assert.deepEqual(lint(["port = x", "host = a  port = 1"], { schema }), []);
  const layers = ["#! schema=x-app\nport = 1", "host = a\nport = x"];
  const options = { schemas: { "x-app": schema } };
  assert.deepEqual(places(lint(layers, options)), ["<layer 1>:2 wrong-type"]);
  assert.equal(lint(layers, { ...options, rules: { "wrong-type": "warning" } })[0].severity, "warning");
  assert.deepEqual(lint([layers[0], "host = a\n# motly: ignore[wrong-type]\nport = x"], options), []);
  assert.deepEqual(places(lint(["port = 1", ""], { schema: "REQUIRED { port = integre }" })), ["schema:1 invalid-schema"]);
});

test("lint reports a broken layer without guessing at the others' references, and a repeated layer once", () => {
  assert.deepEqual(places(lint(["a = [", "b = $a  c = true"])), ["<layer 0>:1 syntax-error", "<layer 1>:1 bare-boolean"]);
  assert.deepEqual(places(lint([BASE, "x = 1", BASE])), ["base.motly:3 bare-boolean"]);
});

test("why sees every layer, from an offset in the top one or in the one that is named", () => {
  const layers = stack("db.pool = 20");
  const fromTop = why(layers, 4);
  assert.deepEqual(fromTop?.steps.map(({ path, start }) => `${path}:${start.line}`), ["base.motly:2", "prod.motly:1"]);
  assert.deepEqual(fromTop?.summary, ["In the end, `db.pool` is 20"]);
  assert.deepEqual(why(layers, BASE.text.indexOf("pool"), { path: "base.motly" }), fromTop);
  assert.throws(() => why(layers, 0, { path: "dev.motly" }), { name: "TypeError", message: /no layer has the path `dev.motly`/ });
});

test("diff gives the changes of value, and the statements behind them", () => {
  assert.deepEqual(diff("a { b = 1 }", "a.b = 1.0 # the same"), []);
  assert.deepEqual(diff("port = 80", "\nport = 443"), [
    {
      kind: "changed",
      path: "port",
      old: 80,
      new: 443,
      stacks: [],
      files: ["<new>"],
      causes: [{ role: "value", file: "<new>", line: 2, column: 1, statement: "port = 443", side: "new", via: [] }],
    },
  ]);
  const dropped = diff(stack("db.pool = 20"), stack(""));
  assert.deepEqual([outline(dropped), causes(dropped)], [[["changed", "db.pool", 20, 1]], ["old prod.motly:1"]]);
  // The link is not taken for an edit, though only one side names its text.
  const base = "size = 1\npool = $size";
  assert.deepEqual(causes(diff(base, [{ path: "base", text: base }, "size = 2"])), ["new <layer 1>:1", "new <layer 1>:1"]);
});

test("diff compares LACL, Moon and Malloy", () => {
  assert.deepEqual(outline(diff("port := 80\n", "port := 81\n", { language: "lacl" })), [["changed", "port", 80, 81]]);
  assert.deepEqual(outline(diff("a: [1]\n", "a: [1 2]\n", { language: "moon" })), [["added", "a[1]", null, 2]]);
  const [before, after] = ["Old", "New"].map((label) => `# label=${label}\nsource: s is duckdb.table('a.csv')\n`);
  assert.deepEqual(outline(diff(before, after, { language: "malloy" })), [["changed", "s # label", "Old", "New"]]);
});

test("diff keeps to the paths that it is given, and warns of one that nothing has", () => {
  /** @type {string[]} */
  const warnings = [];
  const changes = diff("a = 1  b.c = 1", "a = 2  b.c = 2", { paths: ["b", "z"], on_warning: (it) => warnings.push(it) });
  assert.deepEqual(outline(changes), [["changed", "b.c", 1, 2]]);
  assert.deepEqual(warnings, ["nothing has the path `z`, before or after"]);
});

test("diff says which side it refuses, and can hide values there too", () => {
  const hidden = diff("key = s3cret", "key = s3cret2", { hide_values: true });
  assert.deepEqual(outline(hidden), [["changed", "key", null, null]]);
  assert.doesNotMatch(JSON.stringify(hidden), /s3cret/);
  for (const hide_values of [false, true]) {
    assert.throws(
      () => diff(stack("key = $s3cret"), stack("\nkey = ["), { hide_values }),
      (error) => {
        assert(error instanceof MotlyError);
        assert.deepEqual(places(error.findings), ["prod.motly:1 unresolved-reference", "prod.motly:2 syntax-error"]);
        assert.deepEqual(error.findings.map(({ side }) => side), ["old", "new"]);
        assert.equal(/s3cret/.test(error.message + JSON.stringify(error.findings)), !hide_values);
        return true;
      },
    );
  }
});
