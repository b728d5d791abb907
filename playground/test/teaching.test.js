// The examples with their lessons, the explanations of the rules, and the version.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { visit } from "./browser.js";
import { chooseFromMenu, openFile, paste, press, rules, status, texts } from "./page.js";

/** @param {string} path */
const source = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");

test("each example parses, shows one mistake, and has its lesson", () =>
  visit(undefined, async (page) => {
    await press(page, "Examples");
    const titles = await texts(page, "#examples button");
    await page.keyboard.press("Escape");
    const found = [];
    for (const title of titles) {
      await chooseFromMenu(page, title);
      assert.equal(await status(page), "1 finding", title);
      assert(await page.locator("#lesson").isVisible(), title);
      found.push(...(await rules(page)));
    }
    const inOneFile = ["unquoted-string", "bare-boolean", "discarded-properties", "lossy-number"];
    assert.deepEqual(found, [...inOneFile, "unknown-property", "wiped-keys", "loader-clone-overrides", "misspelt-tag", "unknown-field"]);
  }));

test("a lesson outlasts its fix, and goes with its example", () =>
  visit(undefined, async (page) => {
    await press(page, /^Fix/);
    assert.match(await page.locator("#lesson").innerText(), /the host is cut short/);
    assert(await page.locator("#lesson").isVisible());
    await paste(page, "mine = 1");
    assert(await page.locator("#lesson").isHidden());

    await chooseFromMenu(page, "A layer wipes its base");
    await paste(page, "server.port = 1");
    await openFile(page, "base.motly");
    assert(await page.locator("#lesson").isHidden());
  }));

test("a finding's rule is explained", () =>
  visit({ text: "a = true" }, async (page) => {
    await press(page, "bare-boolean");
    assert.match((await texts(page, "#rule-text"))[0], /Constants start with @.*Bad:/s);
    await page.keyboard.press("Escape");
    assert.equal(await page.locator(":focus").textContent(), "bare-boolean");
  }));

test("every rule in the reference's table has its explanation", () =>
  visit(undefined, async (page) => {
    const rows = [...source("docs/rules.md").matchAll(/^\| \[([\w-]+)\].* \| (.*) \|$/gm)];
    await press(page, "Rules");
    assert.deepEqual(await texts(page, "#rule option"), rows.map(([, rule]) => rule));
    const shown = await page.locator("#rule").evaluate((/** @type {HTMLSelectElement} */ menu) =>
      [...menu.options].map((option) => {
        option.selected = true;
        menu.dispatchEvent(new Event("change"));
        return [...document.querySelectorAll("#rule-text p")].map((paragraph) => paragraph.textContent).join("\n");
      }),
    );
    rows.forEach(([, rule, summary], index) => {
      assert(shown[index].replaceAll("`", "").startsWith(summary.replaceAll("`", "").replaceAll("\\|", "|")), rule);
      assert.doesNotMatch(shown[index], /^`* ?(motly|malloy|lacl|moon|motion|meld) ignore/m, rule);
    });
  }));

test("the page shows motly's version", () =>
  visit(undefined, async (page) => {
    assert.deepEqual(await texts(page, "#version"), [/^version = "(.*)"$/m.exec(source("Cargo.toml"))?.[1]]);
  }));
