// Holds what docs/javascript.md tells a user of the published loader against the loader itself.

import assert from "node:assert/strict";
import { test } from "node:test";
import { MOTLYSchema, MOTLYSession } from "@malloydata/motly-ts-parser";
import { motly } from "./library.js";

// In UTC, a time without a zone would pass for one in UTC.
process.env.TZ = "Asia/Kolkata";

const { MotlyError, evaluate, lint } = motly;
const AS_THE_LOADER = /** @type {const} */ ({ shape: "tree", dates: true });
const DATES = ["2024-01-15", "2024-01-15T10:30", "2024-01-15T10:30:05Z", "2024-01-15T10:30:05.123456-08:00", "2024-01-15T10:30+0545"];

/** @param {string[]} layers */
function load(...layers) {
  const session = new MOTLYSession();
  layers.forEach((layer) => assert.deepEqual(session.parse(layer).errors, []));
  return session.finish();
}

/**
 * The loader's node in plain objects, without its locations and deleted keys.
 *
 * @param {import("@malloydata/motly-ts-parser").MOTLYNode} node
 * @returns {object}
 */
function bare(node) {
  if ("linkTo" in node) {
    return { linkTo: node.linkTo, linkUps: node.linkUps };
  }
  const live = Object.entries(node.properties ?? {}).filter(([, child]) => !("deleted" in child));
  return {
    ...(node.eq !== undefined && { eq: Array.isArray(node.eq) ? node.eq.map(bare) : node.eq }),
    ...(live.length > 0 && { properties: Object.fromEntries(live.map(([key, child]) => [key, bare(child)])) }),
  };
}

test("the tree is the loader's, without locations and deleted keys", () => {
  const layers = [
    `db = main { host = localhost  pool = 1.5  tls = @true  password = @env.PASSWORD }  old = 1  flag
     list = [1, [a], { b = @2024-01-15 }, c { d }]  dates = [${DATES.map((it) => `@${it}`)}]`,
    'db.pool = 2  -old  copy := $db  link = $list[0]  up { x = 1  y { z = $^.x } }  `$date` = "2024-01-15"',
  ];
  const tree = load(...layers).getValue();
  assert.deepEqual(evaluate(layers, AS_THE_LOADER), bare(tree));
  assert.deepEqual([Object(tree.properties?.old).deleted, "location" in Object(tree.properties?.db)], [true, true]);
  assert.deepEqual(evaluate("a = @2024-01-15", { shape: "tree" }), { properties: { a: { eq: { $date: "2024-01-15" } } } });
});

test("each date is the loader's, and no string becomes one", () => {
  for (const text of DATES) {
    const source = `a = @${text}  b = $a  c = [[@${text}], "${text}"]  d = @${text} { e = @env.E  __proto__ = $a }`;
    const date = load(source).getMot().date("a");
    assert(date instanceof Date);
    const wanted = { a: date, b: date, c: [[date], text], d: { "=": date, e: text, ["__proto__"]: date } };
    assert.deepEqual(evaluate(source, { dates: true, env: { E: text } }), wanted);
    assert.equal(Object(evaluate(source)).a, text);
  }
});

test("a date that does not exist is refused, where the loader takes another day", () => {
  const text = "due = @2025-02-30";
  assert.deepEqual(load(text).getMot().date("due"), new Date("2025-03-02"));
  for (const shape of /** @type {const} */ (["data", "tree"])) {
    assert.throws(() => evaluate(["a = 1", text], { shape, dates: true }), { name: "MotlyError", message: /^<layer 1>:1:7: .*does not exist/ });
  }
  assert.deepEqual(evaluate(text), { due: "2025-02-30" });
});

test("the data is what the loader's reader gives", () => {
  const [text, env] = ["db = main { pool = 2  user = @env.USER  password = @env.UNSET }  link = $db.pool", { USER: "ada" }];
  const mot = load(text).getMot({ env });
  assert.equal(mot.text("db", "password"), undefined);
  assert.deepEqual(evaluate(text, { env }), {
    db: { "=": mot.text("db"), pool: mot.numeric("db", "pool"), user: mot.text("db", "user"), password: {} },
    link: mot.numeric("link"),
  });
});

test("what the loader returns as errors is thrown, and its lines count from 0", () => {
  const text = "a = 1\nb = $c";
  assert.equal(load(text).errors.length, 1);
  assert.throws(() => evaluate(text, AS_THE_LOADER), MotlyError);
  const broken = "a = 1\n= 2";
  const [{ begin }] = new MOTLYSession().parse(broken).errors;
  assert.deepEqual(lint(broken)[0].start, { line: begin.line + 1, column: begin.column + 1, offset: begin.offset });

  const schema = "REQUIRED { port = integer }";
  assert.equal(MOTLYSchema.parse(schema).schema.validate(load("port = x").getValue()).length, 1);
  assert.throws(() => evaluate("port = x", { ...AS_THE_LOADER, schema }), MotlyError);
});

test("where the loader departs from the specification, lint says so under its target", () => {
  const layers = ["base { host = localhost }", "preview := $base { port = 81 }"];
  assert.notDeepEqual(evaluate(layers, AS_THE_LOADER), bare(load(...layers).getValue()));
  assert.deepEqual(lint(layers, { target: "0.9" }).map(({ rule }) => rule), ["loader-clone-overrides"]);
});
