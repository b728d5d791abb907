// Links in both formats, damaged links, and the Share button.

import assert from "node:assert/strict";
import { test } from "node:test";
import { address, visit } from "./browser.js";
import { editor, fileNames, linkTo, openFile, panel, paste, press, rules, texts, typed } from "./page.js";

/** @typedef {import("playwright-core").Page} Page */

const CLONE = "a { x = 1 }\nb := $a { x = 2 }\n";
const RUN = "# bar_chart owner=7\nrun: a -> { group_by: b aggregate: c }\n";

/**
 * Links of version 1, with the rules that the page which made them reported.
 *
 * @type {[Record<string, string>, string[]][]}
 */
const VERSION_1 = [
  [{ text: CLONE }, []],
  [{ text: CLONE, target: "0.9", tab: "why" }, ["loader-clone-overrides"]],
  [{ text: CLONE, target: "0.9", schema: "OPTIONAL.a = any" }, ["loader-clone-overrides", "unknown-property"]],
  // The schema won over a directive, and was not linted as a file.
  [{ text: '#! url="other.motly"\nport = a', schema: "REQUIRED.port = integer { DESCRIPTION = true }" }, ["wrong-type"]],
  [{ text: "port = 1", schema: "REQUIRED.port = integre" }, ["invalid-schema"]],
  [{ language: "malloy", text: RUN, schema: "OPTIONAL.owner = string" }, ["wrong-type"]],
  [{ language: "lacl", text: "port = a\n", schema: "@schema\nport = int\n", tab: "formatted" }, ["lacl-invalid-literal"]],
  [{ language: "markdown", text: `\`\`\`motly\n${CLONE}\`\`\`\n`, target: "0.9", schema: "left [ over" }, ["loader-clone-overrides"]],
  [{ language: "moon", text: "[" }, ["syntax-error"]],
  [{ language: "motion", text: "(" }, ["syntax-error"]],
  [{ language: "meld", text: "@text a = \"{{b}}\"\n" }, ["meld-variable-in-string"]],
];

for (const [fields, expected] of VERSION_1) {
  test(`a link of version 1 opens whole, with the same findings: ${new URLSearchParams(fields)}`, () =>
    visit(fields, async (page) => {
      await page.waitForURL(/#v=2&/);
      const migrated = new URL(page.url()).hash;
      const check = async (/** @type {Page} */ opened) => {
        assert.deepEqual([await typed(opened), await rules(opened)], [fields.text, expected]);
        assert.equal(await opened.inputValue("#language"), fields.language ?? "motly");
        assert.equal(await opened.getAttribute(`#tab-${fields.tab ?? "value"}`, "aria-selected"), "true");
        if (fields.schema) {
          await openFile(opened, (await fileNames(opened))[1]);
          assert.equal(await typed(opened), fields.schema);
        }
      };
      await check(page);
      await visit(migrated, check);
    }));
}

test("in a link of version 1, what is unknown gets its default", () =>
  visit("#language=constructor&tab=%&text=b%3D1%20%23%E0%A4%A", async (page) => assert.match(await panel(page), /"b": 1/)));

test("the address brings the whole state back", () =>
  visit(linkTo({ "s &=.motly": "REQUIRED.a = integer", "a.motly": "a = '#&=+%😀'\r\n" }), async (page) => {
    await openFile(page, "a.motly");
    await page.getByRole("tab", { name: "Formatted" }).click();
    await editor(page).press("Control+End");
    await page.keyboard.type("z");
    await page.waitForURL(/%0D%0Az&/);
    await visit(new URL(page.url()).hash, async (other) => {
      assert.equal(await panel(other), "a = '#&=+%😀'\r\nz\r\n");
      await openFile(other, "s &=.motly");
      assert.equal(await typed(other), "REQUIRED.a = integer");
    });
  }));

test("Share copies a link with the last key in it", () => {
  const work = async (/** @type {Page} */ page) => {
    await paste(page, "port = 81");
    await press(page, "Share");
    await page.getByText("The link is copied").waitFor();
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), `${address}#v=2&file=shop.motly&text=port+%3D+81&end`);
  };
  return visit(undefined, work, { permissions: ["clipboard-read", "clipboard-write"] });
});

test("Share says when it cannot copy, and when the files are too large", () =>
  visit(undefined, async (page) => {
    await page.evaluate(() => void (navigator.clipboard.writeText = () => Promise.reject(new Error("denied"))));
    await press(page, "Share");
    await page.getByText("Copy it from the address bar").waitFor();
    assert.match(page.url(), /#v=2&file=shop\.motly/);
    await paste(page, `# ${"x".repeat(100)}\n`.repeat(11_000));
    await press(page, "Share");
    await page.getByText("too large for a link").waitFor();
  }));

test("a damaged link says so, and opens what it holds", async () => {
  for (const [fragment, message, names] of /** @type {[string, RegExp, string[]][]} */ ([
    ["#v=2&file=a.motly&text=a%3D1&file=b.motly&text=b%3", /cut short/, ["a.motly", "b.motly"]],
    ["#v=2&file=a.motly&text=a%3D1&file=a.motly&text=b&file=..&text=c&end", /renamed/, ["a.motly", "a-2.motly", "text.motly"]],
    ["#v=2&text=a%3D1&end", /do not pair up/, ["text.motly"]],
  ])) {
    await visit(fragment, async (page) => {
      assert.match((await texts(page, "#notice"))[0], message);
      assert.deepEqual([await fileNames(page), await typed(page)], [names, "a=1"]);
    });
  }
});

test("a link that holds nothing to open leaves the files alone", () =>
  visit({ text: "mine = 1" }, async (page) => {
    for (const [fragment, message] of [["#v=3&text=a", "newer playground"], ["#v=2&fi", "holds no file"], ["#language=mo", "holds no text"]]) {
      await page.goto(`${address}${fragment}`);
      await page.getByText(message).waitFor();
      assert.equal(await typed(page), "mine = 1");
    }
  }));
