// Several files: their tabs, stacks, schemas, settings and imports.

import assert from "node:assert/strict";
import { test } from "node:test";
import { visit } from "./browser.js";
import { chooseFromMenu, editor, fileNames, heads, linkTo, openFile, panel, paste, press, rules, status, tabTo, texts, typed } from "./page.js";

const CONFIGURATION = "motly-config.motly";
const SCHEMA = "#! schema=motly-schema\nREQUIRED { host = string  port = integer }\n";
const STACKS = {
  "base.motly": "host = localhost\nport = 80\n",
  "tenants/acme.motly": "# Acme\nprot = 443\n",
  "tenants/zenith.motly": "port = 8443\n",
  [CONFIGURATION]: 'stacks.tenants { layers = ["base.motly"]  each = "tenants/*.motly" }',
};

test("the keyboard alone adds, renames, opens and removes files", () =>
  visit({ text: "a = 1" }, async (page) => {
    await tabTo(page, page.getByRole("button", { name: "Add file" }));
    await page.keyboard.press("Enter");
    await page.keyboard.type("top\n");
    await page.keyboard.type("b = 2");
    await tabTo(page, page.getByRole("button", { name: "Rename" }));
    await page.keyboard.press("Enter");
    await page.keyboard.type("conf/upper\n");
    assert.deepEqual([await fileNames(page), await typed(page)], [["text.motly", "conf/upper.motly"], "b = 2"]);

    await tabTo(page, page.getByRole("tab", { name: "conf/upper.motly" }));
    for (const [key, text] of [["ArrowRight", "a = 1"], ["End", "b = 2"], ["Home", "a = 1"], ["ArrowLeft", "b = 2"]]) {
      await page.keyboard.press(key);
      assert.equal(await typed(page), text, key);
    }
    await tabTo(page, page.getByRole("button", { name: "Remove" }));
    await page.keyboard.press("Enter");
    assert.deepEqual([await fileNames(page), await typed(page)], [["text.motly"], "a = 1"]);
  }));

test("a name that is taken or wrong is refused with the reason", () =>
  visit({ text: "a = 1" }, async (page) => {
    await press(page, "Add file");
    for (const [name, reason] of [["text.motly", "Another file"], ["", "extension"], ["../a.motly", "or a path"]]) {
      await page.getByLabel("Name", { exact: true }).fill(name);
      await press(page, "OK");
      assert((await texts(page, "#name-mistake"))[0].includes(reason), name);
    }
    await press(page, "Cancel");
    assert.deepEqual([await fileNames(page), await typed(page)], [["text.motly"], "a = 1"]);
  }));

test("each file has its own undo history", () =>
  visit(linkTo({ "a.motly": "a = 1", "b.motly": "b = 2" }), async (page) => {
    await paste(page, "a = 3");
    await openFile(page, "b.motly");
    await editor(page).press("Control+z");
    assert.equal(await typed(page), "b = 2");
    await openFile(page, "a.motly");
    await editor(page).press("Control+z");
    assert.equal(await typed(page), "a = 1");
  }));

test("a stack's finding is fixed in its own layer, and each stack has its value", () =>
  visit(linkTo(STACKS), async (page) => {
    assert.deepEqual(await heads(page), ["warning misspelt-override, tenants/acme.motly, line 2"]);
    await page.selectOption("#stack", "tenants/zenith");
    assert.deepEqual(JSON.parse(await panel(page)), { host: "localhost", port: 8443 });
    await press(page, /^Fix/);
    assert.deepEqual([await typed(page), await status(page)], ["# Acme\nport = 443\n", "No findings"]);
    assert.deepEqual(JSON.parse(await panel(page)), { host: "localhost", port: 443 });
  }));

test("Why crosses the layers, from a lower one too", () =>
  visit(linkTo(STACKS, { tab: "why", stack: "tenants/zenith" }), async (page) => {
    await editor(page).press("ArrowDown");
    await page.getByText("In the end, port is 8443").waitFor();
    assert.deepEqual(await texts(page, "#panel .place"), ["base.motly, line 2", "tenants/zenith.motly, line 1"]);
    await press(page, "tenants/zenith.motly, line 1");
    assert.equal(await typed(page), "port = 8443\n");
  }));

test("a shared layer's finding is listed once, and a deletion that one stack needs is none", () => {
  const files = {
    "a.motly": "x = 1\n",
    "b.motly": "y = 1\n",
    "top.motly": "-x\non = true\nz = $y\n",
    [CONFIGURATION]: 'stacks { a.layers = ["a.motly", "top.motly"]  b.layers = ["b.motly", "top.motly"] }',
  };
  return visit(linkTo(files), async (page) => {
    const expected = ["warning bare-boolean, top.motly, line 2", "error unresolved-reference, top.motly, line 3, in the stack a"];
    assert.deepEqual(await heads(page), expected);
  });
});

test("a schema is found by path, URL, code, pattern or stack", async () => {
  for (const [directive, configuration] of [
    ['#! url="../app.schema.motly"', ""],
    ['#! url="https://example.com/s"', 'schemas { `https://example.com/s` = "app.schema.motly" }'],
    ["#! schema=x-shop", 'schemas { `x-shop` = "./app.schema.motly" }'],
    ["#", 'schemas { `conf/*.motly` = "app.schema.motly" }'],
    ["#", 'stacks.main { layers = ["conf/*.motly"]  schema = "app.schema.motly" }'],
  ]) {
    const files = { "conf/app.motly": `${directive}\nhost = a\nport = b\n`, "app.schema.motly": SCHEMA, [CONFIGURATION]: configuration };
    await visit(linkTo(files), async (page) => {
      assert.deepEqual([await status(page), await heads(page)], ["1 finding", ["error wrong-type, conf/app.motly, line 3"]], configuration);
    });
  }
});

test("a block in Markdown finds its schema", () =>
  visit(linkTo({ "a.md": '```motly\n#! url="s.motly"\nhost = a  port = b\n```\n', "s.motly": SCHEMA }), async (page) => {
    assert.deepEqual(await heads(page), ["error wrong-type, a.md, line 3"]);
  }));

test("rules, overrides, exclude, languages and the format apply to the files that they name", () => {
  const files = {
    "a.motly": "a = true\nb { c = 1\nd { e = 2  f = 3 } }\n",
    "legacy/b.motly": "x = true\n",
    "vendor/c.motly": "y = true\n",
    "d.conf": "z = true\n",
    [CONFIGURATION]: `rules.bare_boolean = error
      format { indent = tab  line_width = 20 }
      overrides = [{ files = ["legacy/"]  rules { \`bare-boolean\` = warning } }]
      exclude = ["vendor/"]
      languages.motly = ["*.{conf,cfg}"]
      stacks.main.layers = ["a.motly", "legacy/b.motly"]`,
  };
  return visit(linkTo(files, { tab: "formatted" }), async (page) => {
    const expected = ["error bare-boolean, a.motly, line 1", "warning bare-boolean, legacy/b.motly, line 1", "error bare-boolean, d.conf, line 1"];
    assert.deepEqual(await heads(page), expected);
    assert.match(await panel(page), /\n\tc = 1\n/);
  });
});

test("a Malloy import is followed to its tab", () =>
  visit(undefined, async (page) => {
    await chooseFromMenu(page, "Malloy: a tag on an imported view");
    assert.deepEqual(await rules(page), ["unknown-field"]);
    await openFile(page, "orders.malloy");
    await press(page, "Remove");
    assert.equal(await status(page), "1 check was skipped");
  }));

test("a file's name is shown only as text", () => {
  const name = "<img src=x><b>b.motly";
  return visit(linkTo({ [name]: "a = true", "<b>.txt": "" }), async (page) => {
    assert.deepEqual(await heads(page), [`warning bare-boolean, ${name}, line 1`]);
    assert.equal(await page.locator("img[src], b").count(), 0);
    await press(page, "Remove");
    await press(page, "Examples");
    assert((await texts(page, "#set-aside"))[0].includes(name));
    assert.equal(await page.locator("img[src], b").count(), 0);
  });
});
