// The user's text is never lost.

import assert from "node:assert/strict";
import { test } from "node:test";
import { address, settled, visit } from "./browser.js";
import { chooseFromMenu, editor, fileNames, linkTo, panel, paste, press, rules, tabTo, texts, typed } from "./page.js";

/** @typedef {import("playwright-core").Page} Page */

/** @param {number} length */
const large = (length) => `${`# ${"x".repeat(997)}\n`.repeat(length / 1000)}last = 1`;

/** @param {Page} page */
const reload = (page) => page.reload().then(() => settled(page));

test("a reload straight after an edit keeps it", () =>
  visit({ text: "old = 1" }, async (page) => {
    await page.waitForURL(/#v=2&/);
    // No timer runs, so the address stays behind.
    await page.evaluate("window.setTimeout = () => 0");
    await paste(page, "new = 2");
    await reload(page);
    assert.equal(await typed(page), "new = 2");
  }));

test("a reload keeps a paste that is too large for the address, which no longer holds the older text", () =>
  visit({ text: "old = 1" }, async (page) => {
    await paste(page, large(3_000_000));
    await page.waitForURL(address);
    await reload(page);
    assert.deepEqual(JSON.parse(await panel(page)), { last: 1 });
  }));

test("a paste that is too large for the browser's storage gets a warning, and a question before a reload", () =>
  visit({ text: "old = 1" }, async (page) => {
    await paste(page, large(12_000_000));
    await page.getByText("a reload would lose it").waitFor();
    const question = page.waitForEvent("dialog");
    await page.evaluate(() => void setTimeout(() => location.reload()));
    assert.equal((await question).type(), "beforeunload");
    await (await question).dismiss();
    assert.deepEqual(JSON.parse(await panel(page)), { last: 1 });
    await paste(page, "small = 1");
    await page.locator("#unsaved").waitFor({ state: "hidden" });
  }));

test("arrow keys in the menu open nothing, and an example can be undone", () =>
  visit({ text: "mine = 1" }, async (page) => {
    await tabTo(page, page.getByRole("button", { name: "Examples" }));
    for (const key of ["ArrowDown", "Enter", "ArrowDown", "ArrowDown", "ArrowUp"]) {
      await page.keyboard.press(key);
      assert.equal(await typed(page), "mine = 1");
    }
    await page.keyboard.press("Enter");
    assert.deepEqual(await rules(page), ["bare-boolean"]);
    await press(page, "Undo");
    assert.deepEqual([await fileNames(page), await typed(page)], [["text.motly"], "mine = 1"]);
  }));

test("files that were set aside outlast other examples, links and a reload", () =>
  visit(linkTo({ "a.motly": "a = 1", "b.motly": "b = 2" }), async (page) => {
    await chooseFromMenu(page, "A false that is true");
    await chooseFromMenu(page, "A misspelt key");
    await paste(page, "edited = 1");
    await page.goto(`${address}#text=linked`);
    await editor(page).getByText("linked").waitFor();
    await reload(page);
    await chooseFromMenu(page, /^a\.motly and 1 more/);
    assert.deepEqual([await fileNames(page), await typed(page)], [["a.motly", "b.motly"], "a = 1"]);
    await press(page, "Examples");
    assert.deepEqual(await texts(page, "#set-aside button"), ["text.motly linked", "app.motly and 1 more edited = 1"]);
  }));

test("a link that is opened after another page sets the earlier files aside", () =>
  visit(undefined, async (page) => {
    await paste(page, "mine = 1");
    await page.goto("about:blank");
    await page.goto(`${address}#text=linked`);
    assert.equal(await typed(page), "linked");
    await press(page, "Undo");
    assert.equal(await typed(page), "mine = 1");
  }));

test("a removed file comes back, without undoing the edits since", () =>
  visit(linkTo({ "a.motly": "a = 1", "b.motly": "b = 2" }), async (page) => {
    await press(page, "Remove");
    await paste(page, "b = 3");
    await press(page, "Undo");
    assert.deepEqual([await fileNames(page), await typed(page)], [["a.motly", "b.motly"], "a = 1"]);
    await press(page, "Remove");
    await press(page, "Remove");
    assert.deepEqual([await fileNames(page), await panel(page)], [["text.motly"], "{}"]);
    await chooseFromMenu(page, /^b\.motly/);
    assert.deepEqual([await fileNames(page), await typed(page)], [["b.motly"], "b = 3"]);
  }));
