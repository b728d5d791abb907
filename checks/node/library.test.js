// Each function and option of the JavaScript package.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { folder, motly } from "./library.js";

/** @typedef {import("../../packaging/wasm/js/index.js").Finding} Finding */

const { MotlyError, diff, evaluate, fix, format, highlight, lint, why } = motly;
const PORT_SCHEMA = "REQUIRED { port = integer }";

/** @param {Finding[]} findings */
const places = (findings) => findings.map(({ path, start, rule }) => `${path}:${start.line} ${rule}`);

/** @param {() => unknown} call */
function refusal(call) {
  try {
    call();
  } catch (error) {
    assert(error instanceof MotlyError, String(error));
    return error;
  }
  assert.fail("nothing was refused");
}

test("format takes the configuration's settings", () => {
  assert.equal(format("a=1 b:{c=2}"), "a = 1\nb: { c = 2 }\n");
  const settings = { line_width: 8, trailing_comma: true, indent: 4 };
  assert.equal(format("a=[one,two]", { format: settings }), "a = [\n    one,\n    two,\n]\n");
  assert.equal(format("```motly\na=1\n```\n", { language: "markdown" }), "```motly\na = 1\n```\n");
});

test("a refusal carries its findings", () => {
  const error = refusal(() => format("a = 1\nb = [", { path: "app.motly" }));
  assert.deepEqual(places(error.findings), ["app.motly:2 syntax-error"]);
  assert.match(String(error), /^MotlyError: app\.motly:2:5: /);
  assert.deepEqual(places(refusal(() => evaluate("a = $a")).findings), ["<text>:1 circular-reference"]);
});

test("offsets count UTF-16 code units, in the text that a finding lies in", () => {
  const text = '\uFEFF# é😀\r\nname = "😀"  host = north-gate';
  const [{ start, end, fix: offered }] = lint(text);
  assert.equal(text.slice(start.offset, end.offset), "north-gate");
  assert.deepEqual(start, { line: 2, column: 20, offset: 28 });
  assert.deepEqual(offered?.edits.at(-1)?.end, end);

  const schema = "# 😀😀\nREQUIRED { port = integre }";
  const [flaw] = lint("port = 1", { schema });
  assert.deepEqual([flaw.path, schema.slice(flaw.start.offset, flaw.end.offset)], ["schema", "integre"]);
});

test("lint takes a target, severities and schemas", () => {
  const clone = "a { x = 1 }\nb := $a { x = 2 }";
  assert.deepEqual(lint(clone), []);
  assert.deepEqual(places(lint(clone, { target: "0.9" })), ["<text>:2 loader-clone-overrides"]);
  assert.deepEqual(lint("a = true", { rules: { "bare-boolean": "off" } }), []);
  assert.equal(lint("a = true", { rules: { "bare-boolean": "error" } })[0].severity, "error");
  assert.deepEqual(places(lint("port = x", { schema: PORT_SCHEMA })), ["<text>:1 wrong-type"]);
  assert.deepEqual(places(lint("#! schema=x-app\nport = x", { schemas: { "x-app": PORT_SCHEMA } })), ["<text>:2 wrong-type"]);
  const tagged = "# port=x\nsource: a is duckdb.table('a.csv')\n";
  const own = { malloy: { tags: "own" }, schemas: { own: "OPTIONAL { port = integer }" } };
  assert.deepEqual(places(lint(tagged, { language: "malloy", ...own })), ["<text>:1 wrong-type"]);
});

test("lint follows Malloy's imports into the files that it is given", () => {
  const model = "source: loans is duckdb.table('l.csv') extend {\n  view: v is { group_by: branch; aggregate: n is count() }\n}";
  const chart = 'import "../lib/loans.malloy"\n# bar_chart { x=brnch }\nrun: loans -> v';
  const options = /** @type {const} */ ({ language: "malloy", path: "pages/a.malloy" });
  assert.deepEqual(lint(chart, options), []);
  assert.deepEqual(lint(chart, { ...options, path: "a.malloy", files: { "lib/loans.malloy": model } }), []);
  for (const name of ["lib/loans.malloy", ".\\lib\\loans.malloy"]) {
    const findings = lint(chart, { ...options, files: { [name]: model } });
    assert.deepEqual(places(findings), ["pages/a.malloy:2 unknown-field"]);
    assert.equal(findings[0].related.at(-1)?.path, name);
  }
  assert.match(fix(chart, { ...options, files: { "lib/loans.malloy": model }, unsafe_fixes: true }).text, /x=branch/);
});

test("fix guesses only when asked to", () => {
  assert.deepEqual([fix("a = true").text, fix("a = true").applied], ["a = true", 0]);
  assert.deepEqual(places(fix("a = true").findings), ["<text>:1 bare-boolean"]);
  assert.deepEqual(fix("a = true", { unsafe_fixes: true }), { text: "a = @true", applied: 1, findings: [] });
});

test("evaluate lays each text on those before it", () => {
  assert.deepEqual(evaluate(["db { host = a  pool = 1 }", "db.pool = 2  copy := $db"]), {
    db: { host: "a", pool: 2 },
    copy: { host: "a", pool: 2 },
  });
  const layers = ["a = 1", { path: "upper.motly", text: "\nb = $c" }, "d = $e"];
  assert.deepEqual(places(refusal(() => evaluate(layers)).findings).sort(), [
    "<layer 2>:1 unresolved-reference",
    "upper.motly:2 unresolved-reference",
  ]);
});

test("evaluate holds the merged value against a schema", () => {
  assert.deepEqual(evaluate(["port = x", "port = 1"], { schema: PORT_SCHEMA }), { port: 1 });
  const { findings } = refusal(() => evaluate(["port = 1", "\nport = x"], { schema: PORT_SCHEMA }));
  assert.deepEqual(places(findings), ["<layer 1>:2 wrong-type"]);
});

test("evaluate reads only the environment that it is given", () => {
  assert.deepEqual(evaluate("a = @env.PATH"), { a: { env: "PATH" } });
  assert.deepEqual(evaluate("a = @env.PATH", { env: process.env }), { a: process.env.PATH });
});

test("evaluate holds the values from the environment against the schema, and shows none", () => {
  /** @type {[string, string | undefined, string | null][]} */
  const rows = [
    ["= string", undefined, "wrong-type"],
    ["= string", "", null],
    ["= integer", "1", "wrong-type"],
    ["{ VALUE = string { ENUM = [on, off] } }", "on", null],
    ["{ VALUE = string { ENUM = [on, off] } }", "s3cret", "invalid-enum-value"],
    ["{ VALUE = string { MATCHES = '^x' } }", "s3cret", "pattern-mismatch"],
    ["{ VALUE = string { MIN_LENGTH = 7 } }", "s3cret", "length-violation"],
    ["{ VALUE = string { MAX_LENGTH = 5 } }", "s3cret", "length-violation"],
  ];
  for (const [constraint, A, rule] of rows) {
    for (const text of ["a = @env.A", "b = @env.A  a = $b", "b = @env.A  a := $b  -b"]) {
      const call = () => evaluate(text, { schema: `REQUIRED { a ${constraint} }  ADDITIONAL = accept`, env: { A } });
      if (rule === null) {
        assert.equal(Object(call()).a, A);
      } else {
        const { findings } = refusal(call);
        assert.deepEqual(places(findings), [`<text>:1 ${rule}`]);
        assert.match(findings[0].message, /@env\.A/);
        assert.doesNotMatch(JSON.stringify(findings), /s3cret/);
      }
    }
  }
  assert.deepEqual(evaluate("a = @env.A", { schema: "REQUIRED { a = string }" }), { a: { env: "A" } });
});

test("evaluate applies the schema that the topmost #! line names", () => {
  const schemas = { "x-app": PORT_SCHEMA, "app.motly": PORT_SCHEMA, open: "ADDITIONAL = accept" };
  const options = { schemas, on_warning: assert.fail };
  for (const line of ["#! schema=x-app", '\uFEFF#! url="app.motly"\r', '#! schema=x-app url="other.motly"']) {
    assert.deepEqual(evaluate(`${line}\nport = 1`, options), { port: 1 });
    const { findings } = refusal(() => evaluate([`${line}\nport = 1`, "port = x"], options));
    assert.deepEqual(places(findings), ["<layer 1>:1 wrong-type"]);
    assert.deepEqual(evaluate([line, "#! schema=open\nport = x"], options), { port: "x" });
    assert.deepEqual(evaluate(`${line}\nport = x`, { ...options, schema: schemas.open }), { port: "x" });
  }
  assert.deepEqual(places(refusal(() => evaluate("#! schema=motly-config\nexclude = 1")).findings), ["<text>:2 wrong-type"]);
});

test("a schema that is not applied is never passed over in silence", (context) => {
  /** @type {string[]} */
  const warnings = [];
  const on_warning = warnings.push.bind(warnings);
  const named = '#! url="app.motly"\nport = x';
  for (const text of [named, "#! schema=x-app\nport = x", "#! url=./app.motly\nport = x"]) {
    assert.deepEqual(evaluate([{ path: "base.motly", text }, ""], { on_warning }), { port: "x" });
    assert.match(warnings.splice(0).join("|"), /^base\.motly: its schema was not applied: [^|]*app[^|]*$/);
  }
  evaluate("port: 1\n", { language: "moon", schema: PORT_SCHEMA, on_warning });
  assert.match(warnings.splice(0).join(), /`schema` option was not used/);

  const warn = context.mock.method(console, "warn", () => {});
  evaluate(named);
  evaluate(named, { rules: { "schema-not-found": "off" } });
  assert.equal(warn.mock.callCount(), 1);
  const { findings } = refusal(() => evaluate(named, { rules: { "schema-not-found": "error" } }));
  assert.deepEqual(places(findings), ["<text>:1 schema-not-found"]);
  assert.deepEqual(lint(named).map(({ rule, severity }) => [rule, severity]), [["schema-not-found", "warning"]]);
  const tagged = lint("# port=x\nrun: a -> b\n", { language: "malloy", malloy: { tags: "own" } });
  assert(tagged.some(({ rule }) => rule === "schema-not-found"));
});

test("evaluate gives LACL's dates as Dates, but not a time of day", () => {
  const data = evaluate("a [datetime] = 20300615 1745Z\nb [datetime] = 17:45\n", { language: "lacl", dates: true });
  assert.deepEqual(data, { a: new Date(Date.UTC(2030, 5, 15, 17, 45)), b: "17:45:00" });
});

test("a key named __proto__ is an ordinary key", () => {
  const data = evaluate("__proto__.admin = @true");
  assert.deepEqual([Object.keys(data ?? {}), Object.getPrototypeOf(data)], [["__proto__"], Object.prototype]);
});

test("why explains the key or tag at an offset", () => {
  const text = "# 😀\nport = 1\nport = 2 ";
  const explanation = why(text, text.lastIndexOf("port") + 4);
  assert.deepEqual(
    [explanation?.key, explanation?.steps.map(({ start, message }) => [start.offset, message]), explanation?.summary],
    ["port", [[5, "`port` is set to `1`"], [14, "`port` is set to `2`"]], ["In the end, `port` is 2"]],
  );
  assert.equal(why(text, 0), null);
  assert.equal(why(text, 1000), null);
  assert.equal(why("# bar_chart\nrun: a -> { group_by: b }", 4, { language: "malloy" })?.key, "bar_chart");
});

test("highlight uses each grammar's query, also in a host and after an error", () => {
  /** @type {[import("../../packaging/wasm/js/index.js").Language, string, string][]} */
  const rows = [
    ["motly", '# 😀\na = "\\n"', "string.escape \\n"],
    ["motly", "a = [1,\nb = @true }", "number 1"],
    ["malloy", "// 😀\n# label=Sales\nrun: a -> b", "property label"],
    ["markdown", "😀\n\n> ```malloy\n> # size=2\n> ```\n", "number 2"],
    ["lacl", "port := 80\n", "number 80"],
    ["moon", "port: 80\n", "property port"],
    ["motion", '(print "a")', 'string "a"'],
    ["motion", "(print a)", "function.call print"],
    ["motion", "(if a b c)", "keyword if"],
    ["meld", '@text a = "b"\n', "keyword @text"],
  ];
  for (const [language, text, wanted] of rows) {
    const captures = highlight(text, { language }).map(({ name, start, end }) => `${name} ${text.slice(start, end)}`);
    assert(captures.includes(wanted), `${language}: ${captures.join(", ")}`);
  }
});

test("a mistake in a call is a TypeError that names it", () => {
  /** @type {[() => unknown, RegExp][]} */
  const rows = [
    // @ts-expect-error A misspelt option.
    [() => lint("", { langauge: "moon" }), /no option `langauge`.*`language`/],
    // @ts-expect-error An unknown language.
    [() => lint("", { language: "yaml" }), /no language `yaml`/],
    // @ts-expect-error An unknown target.
    [() => lint("", { target: "1.0" }), /target/],
    // @ts-expect-error A misspelt setting.
    [() => format("", { format: { line_widht: 1 } }), /line_widht/],
    [() => format("", { format: { indent: 99 } }), /indent/],
    [() => format("", { format: { indent: NaN } }), /`indent` cannot be null/],
    [() => lint("", { rules: { "bare-bolean": "off" } }), /bare-bolean/],
    [() => lint("", { rules: { "x` = off }\nexclude { `y": "off" } }), /no rule/],
    // @ts-expect-error Bytes are not text.
    [() => lint(Buffer.from("a")), /must be a string/],
    // @ts-expect-error Nor is a list.
    [() => format(["a"]), /must be a string/],
    // @ts-expect-error Layers do not nest.
    [() => lint([["a"]]), /must be a string/],
    // @ts-expect-error A side is missing.
    [() => diff("a"), /must be a string/],
    [() => lint(["", ""], { language: "malloy" }), /only MOTLY/],
    [() => lint(Array(65_536).fill("")), /at most 65535 layers/],
    [() => diff("", "", { language: "meld" }), /no data/],
    [() => diff("", "", { paths: ["a b"] }), /not a path/],
    // @ts-expect-error An unknown shape.
    [() => evaluate("", { shape: "json" }), /`data` or `tree`/],
    [() => evaluate("", { shape: "tree", language: "moon" }), /is for motly/],
    // @ts-expect-error The options are no object.
    [() => lint("", "moon"), /`options` must be an object/],
    [() => lint('a = "\uD83D"'), /surrogate/],
    [() => evaluate([]), /at least one/],
    [() => evaluate(["", ""], { language: "moon" }), /only MOTLY/],
    [() => evaluate("(a)", { language: "motion" }), /no data/],
    [() => why("", -1), /`offset`/],
  ];
  for (const [call, message] of rows) {
    assert.throws(call, { name: "TypeError", message }, String(call));
  }
});

test("the package is at most 1 MB gzipped, and installs nothing", (context) => {
  const bytes = gzipSync(Buffer.concat(readdirSync(folder).map((name) => readFileSync(join(folder, name))))).length;
  context.diagnostic(`${bytes} bytes gzipped`);
  assert(bytes <= 1_000_000, `${bytes} bytes`);
  const { scripts, dependencies } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  assert.deepEqual([scripts, dependencies], [undefined, undefined]);
});
