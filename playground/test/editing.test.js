// One text: its findings, fixes, views and language.

import assert from "node:assert/strict";
import { test } from "node:test";
import { visit } from "./browser.js";
import { editor, fileNames, openFile, panel, paste, press, rules, status, tabTo, texts, typed } from "./page.js";

test("colours, findings and the tabs follow the typing", () =>
  visit({ text: "" }, async (page) => {
    await editor(page).pressSequentially('name="😀" on=true');
    assert.deepEqual(await texts(page, "#text .hl-property"), ["name", "on"]);
    assert.deepEqual(await texts(page, "#text .cm-lintRange"), ["true"]);
    assert.deepEqual(JSON.parse(await panel(page)), { name: "😀", on: "true" });
    await page.getByRole("tab", { name: "Formatted" }).click();
    assert.equal(await panel(page), 'name = "😀"\non = true\n');

    await editor(page).press("Control+End");
    await page.keyboard.type(" list=[1,");
    assert((await rules(page)).includes("syntax-error"));
    assert.deepEqual(await texts(page, "#text .hl-number"), ["1"]);
    assert.match(await panel(page), /^Fix line 1 first/);
  }));

test("the keyboard alone applies a fix, undoes it, and asks why", () =>
  visit({ text: "gate = 7\nhost = north-gate\n" }, async (page) => {
    await tabTo(page, page.getByRole("button", { name: /^Fix/ }));
    await page.keyboard.press("Enter");
    assert.deepEqual([await typed(page), await rules(page)], ['gate = 7\nhost = "north-gate"\n', []]);
    await page.keyboard.press("Control+z");
    assert.deepEqual(await rules(page), ["unquoted-string"]);

    await page.keyboard.press("Control+Home");
    await tabTo(page, page.getByRole("tab", { name: "Value" }));
    await page.keyboard.press("ArrowLeft");
    assert.deepEqual(await texts(page, "#panel li"), ["Line 1: gate is set to 7", "Line 2: gate is deleted"]);
    await tabTo(page, editor(page));
    await page.keyboard.press("ArrowDown");
    await page.getByText('In the end, host is "north"').waitFor();
  }));

test("a Malloy tag is explained, and checked against the schema", () => {
  const text = "# bar_chart owner=7\nrun: a -> { group_by: b aggregate: c }\n";
  return visit({ language: "malloy", tab: "why", text, schema: "OPTIONAL.owner = string" }, async (page) => {
    assert.deepEqual(await rules(page), ["wrong-type"]);
    await page.locator("#text .hl-attribute").click();
    await page.locator("#panel").getByText("Read by").waitFor();
  });
});

test("the user's text is shown only as text", () => {
  const markup = "<img src=x><b>b</b>";
  const text = `\`${markup}\` = "${markup}"\n\`${markup}\` = "${markup}"\n`;
  return visit({ text, schema: `REQUIRED.\`${markup}x\` = string` }, async (page) => {
    assert((await texts(page, "#findings"))[0].includes(markup));
    for (const name of ["Value", "Formatted", "Why"]) {
      await page.getByRole("tab", { name }).click();
      assert((await panel(page)).includes(markup), name);
      assert.equal(await page.locator("img[src], b").count(), 0, name);
    }
    await page.locator("#text .cm-lintRange").last().hover();
    await page.locator(".cm-diagnostic").getByText(markup).first().waitFor();
    assert.equal(await page.locator("img[src], b").count(), 0);
  });
});

test("the module is loaded by a worker, and not by the page", () =>
  visit(undefined, async (page) => {
    const fetchesModule = () => performance.getEntriesByType("resource").some(({ name }) => name.endsWith(".wasm"));
    assert.deepEqual([await page.evaluate(fetchesModule), await page.workers()[0].evaluate(fetchesModule)], [false, true]);
  }));

test("a worker's stack is enough for a text at the limits, and one past them is a finding", async () => {
  /** @param {number} depth */
  const nested = (depth) => `${"a{".repeat(depth)}b=1${"}".repeat(depth)}`;
  const schema = "TYPES.Link.OPTIONAL { a = Link  b = string }\nOPTIONAL.a = Link";
  await visit({ text: nested(256), schema }, async (page) => {
    assert.deepEqual(await rules(page), ["wrong-type"]);
    assert.match(await panel(page), /"b": 1/);
    await page.getByRole("tab", { name: "Formatted" }).click();
    assert.match(await panel(page), /b = 1/);
  });
  const deepest = `${`${"a.".repeat(254)}a{`.repeat(4)}b=1}}}}`;
  await visit({ text: deepest, schema }, async (page) => {
    assert.deepEqual(await rules(page), ["wrong-type"]);
    assert.match(await panel(page), /"a": {/);
  });
  await visit({ text: nested(257) }, async (page) => assert.deepEqual(await rules(page), ["limit-exceeded"]));
  const unions = Array.from({ length: 3000 }, (_, index) => `T${index}=[T${index + 1},boolean]`).join(" ");
  await visit({ text: "a = 1", schema: `TYPES { ${unions} T3000.VALUE=string } OPTIONAL.a = T0` }, async (page) =>
    assert.deepEqual(await rules(page), ["limit-exceeded"]),
  );
});


test("the Configuration button, a schema and the language menu change the findings", () =>
  visit({ text: "a { x = 1 }\nb := $a { x = 2 }\n" }, async (page) => {
    await press(page, "Configuration");
    assert.equal(await status(page), "No findings");
    await paste(page, 'target = "0.9"');
    assert.deepEqual(await rules(page), ["loader-clone-overrides"]);

    await paste(page, 'schemas { `text.*` = "schema.motly" }');
    await press(page, "Add schema.motly");
    await page.keyboard.type("ADDITIONAL = accept  REQUIRED.port = integre");
    assert.deepEqual(await texts(page, "#text .cm-lintRange"), ["integre"]);
    await press(page, /^Fix/);
    assert.deepEqual(await rules(page), ["missing-required"]);

    await openFile(page, "text.motly");
    await page.selectOption("#language", { label: "Motion" });
    assert((await rules(page)).includes("syntax-error"));
    assert.equal((await fileNames(page))[0], "text.motion");
  }));

const MODEL = "source: orders is duckdb.table('orders.csv') extend {\n  # bar_chrat\n  view: by_brand is { group_by: brand aggregate: n is count() }\n}\n";

test("a pasted Malloy model gets an offer to switch, in place of MOTLY's errors", () =>
  visit(undefined, async (page) => {
    await paste(page, MODEL);
    assert.deepEqual([await status(page), await rules(page), await texts(page, ".cm-lintRange")], ["This looks like Malloy", [], []]);
    await press(page, "Switch to Malloy");
    assert.deepEqual([await fileNames(page), await typed(page), await rules(page)], [["shop.malloy"], MODEL, ["misspelt-tag"]]);
    await page.keyboard.press("Control+z");
    assert.equal(await status(page), "This looks like MOTLY");
  }));

test("the offer can be declined", () =>
  visit({ text: MODEL }, async (page) => {
    await press(page, "Check it as MOTLY");
    await page.keyboard.type(" ");
    assert((await rules(page)).includes("syntax-error"));
  }));

test("other languages are recognised, and broken MOTLY is not taken for one", () =>
  visit({ text: "" }, async (page) => {
    for (const [text, expected] of /** @type {[string, RegExp][]} */ ([
      [`Some notes.\n\n\`\`\`malloy\n${MODEL}\`\`\`\n`, /like Markdown/],
      ['@text name = "Ada"\n', /like Meld/],
      ["workers [int] = 4\n", /like LACL/],
      ["source: { host = a }\nquery: { list = [1,", /^\d+ finding/],
      [`model = <<<\n${MODEL}>>>\nlist = [1,`, /^\d+ finding/],
    ])) {
      await paste(page, text);
      assert.match(await status(page), expected, text);
    }
  }));
