// The page says which checks it skipped, and then never says "No findings".

import assert from "node:assert/strict";
import { test } from "node:test";
import { visit } from "./browser.js";
import { followLink, heads, linkTo, press, status, texts } from "./page.js";

const CONFIGURATION = "motly-config.motly";
const QUIET = "rules { schema_not_found = off  unknown_schema_code = off }";
const SOURCE = "source: a is duckdb.table('a.csv')\n";

/** @type {[string, Record<string, string>, RegExp][]} */
const CASES = [
  ["a schema that is no file", { "a.motly": '#! url="s.motly"\na = 1', [CONFIGURATION]: QUIET }, /there is no file s\.motly/],
  ["a remote schema", { "a.motly": '#! url="https://example.com/s"\na = 1', [CONFIGURATION]: QUIET }, /does not fetch https/],
  ["a code without a schema", { "a.motly": "#! schema=x-shop\na = 1", [CONFIGURATION]: QUIET }, /has no x-shop/],
  ["a pattern's schema", { "a.lacl": "a = 1\n", [CONFIGURATION]: 'schemas { `*.lacl` = "s.lacl" }' }, /no file s\.lacl/],
  ["a stack's schema", { "a.motly": "", [CONFIGURATION]: 'stacks.s { layers = ["a.motly"]  schema = "s.motly" }' }, /no file s\.motly/],
  ["the schema of Malloy's tags", { "a.malloy": SOURCE, [CONFIGURATION]: `malloy.tags = "t.motly"  ${QUIET}` }, /no file t\.motly/],
  ["a missing layer", { "a.motly": "", [CONFIGURATION]: 'stacks.s.layers = ["a.motly", "b.motly"]' }, /stack s .* no file b\.motly/],
  ["a stack without layers", { [CONFIGURATION]: 'stacks.s.layers = ["conf/*"]' }, /it has no layer/],
  ["an `each` without a match", { [CONFIGURATION]: 'stacks.s { layers = []  each = "t/*" }' }, /no file matches t\/\*/],
  ["a layer in another language", { "a.malloy": SOURCE, [CONFIGURATION]: 'stacks.s.layers = ["a.malloy"]' }, /is not MOTLY/],
  ["`extends`", { [CONFIGURATION]: 'extends = "../motly-config.motly"' }, /extends was not applied/],
  ["`schema_hosts`", { [CONFIGURATION]: 'schema_hosts = ["example.com"]' }, /fetches no schemas/],
  ["an unknown language", { [CONFIGURATION]: 'languages.yaml = ["*.yml"]' }, /no such language/],
  ["a configuration in a folder", { [`sub/${CONFIGURATION}`]: "target = spec" }, /only the configuration at the top/],
  ["an unknown rule", { "a.motly": "a = 1", [CONFIGURATION]: "rules.bare_bolean = off" }, /not checked.*no rule named bare-bolean/],
  ["a broken schema whose rule is off", { "a.motly": '#! url="s.motly"', "s.motly": "REQUIRED.a = integre", [CONFIGURATION]: "rules.invalid_schema = off" }, /not fully checked/],
  ["the schema of a block in Markdown", { "a.md": '```motly\n#! url="s.motly"\n```\n', [CONFIGURATION]: QUIET }, /no file s\.motly/],
  ["a pattern that is not closed", { [CONFIGURATION]: 'exclude = ["a["]' }, /never closed/],
  ["a setting with a value and a block", { [CONFIGURATION]: 'exclude = ["a"] { b = 1 }' }, /both a value and a block/],
  ["an excluded file", { "a.motly": "a = true", [CONFIGURATION]: 'exclude = ["a.*"]' }, /excludes it/],
  ["a file in no language", { "a.txt": "a = true" }, /stands for no language/],
  ["a missing import", { "m/a.malloy": 'import { b } from "../b.malloy"' }, /no file b\.malloy/],
  ["a remote import", { "a.malloy": 'import "https://example.com/b.malloy"' }, /does not fetch/],
  ["a broken import", { "a.malloy": 'import "b.malloy"', "b.malloy": "source: b is a extend {" }, /not a whole Malloy model/],
  ["a circular import", { "a.malloy": 'import "b.malloy"', "b.malloy": 'import "a.malloy"' }, /leads back/],
  ["Meld's imports", { "a.meld": "@import [b.meld]\n" }, /does not follow Meld/],
];

test("it names each check that it skips", (context) =>
  visit(undefined, async (page) => {
    for (const [title, files, reason] of CASES) {
      await context.test(title, async () => {
        await followLink(page, linkTo(files));
        assert.match(await status(page), /^\d checks? (was|were) skipped$/);
        assert.match((await texts(page, "#skips"))[0], reason);
      });
    }
  }));

test("nothing is skipped for a built-in schema, or for an import in a comment", () => {
  const files = { "s.motly": "#! schema=motly-schema\nADDITIONAL = accept", "a.malloy": `// import "b.malloy"\n${SOURCE}` };
  return visit(linkTo(files), async (page) => assert.equal(await status(page), "No findings"));
});

test("a mistake in the configuration is shown at its place, and stops the other checks", () =>
  visit(linkTo({ "a.motly": "a = true", [CONFIGURATION]: "\ntraget = spec" }), async (page) => {
    assert.deepEqual(await heads(page), [`error unknown-property, ${CONFIGURATION}, line 2`]);
    assert.equal(await status(page), "1 finding, and 1 check was skipped");
    await press(page, /^Fix/);
    assert.deepEqual(await heads(page), ["warning bare-boolean, a.motly, line 1"]);
  }));
