// The playground in Chromium. With MOTLY_SCREENSHOTS set, pictures are saved in that folder.

import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import axe from "axe-core";
import { address, close, settled, visit } from "./browser.js";

/** @typedef {import("playwright-core").Page} Page */

after(close);

/** @type {(page: Page, selector: string) => Promise<string[]>} */
const texts = async (page, selector) => settled(page).then(() => page.locator(selector).allTextContents());

/** @param {Page} page */
const rules = async (page) => (await texts(page, "#findings li > p:first-child")).map((head) => head.split(/,? /)[1]);

/** @param {Page} page */
const panel = async (page) => (await texts(page, "#panel"))[0];

/** @param {Page} page */
const typed = async (page) => (await texts(page, "#text .cm-line")).join("\n");

/** @type {(page: Page, name: string) => import("playwright-core").Locator} */
const editor = (page, name) => page.getByRole("textbox", { name, exact: true });

/**
 * Presses Tab until the focus is on the element.
 *
 * @param {Page} page
 * @param {import("playwright-core").Locator} wanted
 */
async function tabTo(page, wanted) {
  for (let presses = 0; !(await wanted.evaluate((element) => element === document.activeElement)); presses++) {
    assert(presses < 30, `Tab does not reach ${wanted}`);
    await page.keyboard.press("Tab");
  }
}

test("each example parses, and shows one slip", () =>
  visit(undefined, async (page) => {
    const found = [];
    for (const label of (await texts(page, "#example option")).slice(1)) {
      await page.selectOption("#example", { label });
      found.push(await rules(page));
    }
    const slips = ["unquoted-string", "bare-boolean", "discarded-properties", "lossy-number", "unknown-property"];
    assert.deepEqual(found, [...slips, "loader-clone-overrides", "misspelt-tag"].map((rule) => [rule]));
  }));

test("colours, findings and the tabs follow the typing", () =>
  visit({ text: "" }, async (page) => {
    await editor(page, "Text").pressSequentially('name="😀" on=true');
    assert.deepEqual(await texts(page, "#text .hl-property"), ["name", "on"]);
    assert.deepEqual(await texts(page, "#text .cm-lintRange"), ["true"]);
    assert.deepEqual(JSON.parse(await panel(page)), { name: "😀", on: "true" });
    await page.getByRole("tab", { name: "Formatted" }).click();
    assert.equal(await panel(page), 'name = "😀"\non = true\n');

    await editor(page, "Text").press("Control+End");
    await page.keyboard.type(" list=[1,");
    assert((await rules(page)).includes("syntax-error"));
    assert.deepEqual(await texts(page, "#text .hl-number"), ["1"]);
    assert.match(await panel(page), /^Mend line 1 first/);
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
    await tabTo(page, editor(page, "Text"));
    await page.keyboard.press("ArrowDown");
    await page.getByText('In the end, host is "north"').waitFor();
  }));

test("the switch, the schema and the language menu change the findings", () =>
  visit({ text: "a { x = 1 }\nb := $a { x = 2 }\n" }, async (page) => {
    assert.deepEqual(await rules(page), []);
    await page.getByRole("switch").check();
    assert.deepEqual(await rules(page), ["loader-clone-overrides"]);
    await page.getByRole("switch").uncheck();

    await page.getByText("Schema", { exact: true }).click();
    await editor(page, "Schema").pressSequentially("ADDITIONAL = accept  REQUIRED.port = integre");
    assert.deepEqual(await texts(page, "#schema .cm-lintRange"), ["integre"]);
    await page.getByRole("button", { name: /^Fix/ }).click();
    assert.deepEqual(await rules(page), ["missing-required"]);

    await page.selectOption("#language", { label: "Motion" });
    assert((await rules(page)).includes("syntax-error"));
    assert(await page.locator("#schema-pane").isHidden());
  }));

test("a Malloy tag is explained, and checked against the schema", () => {
  const text = "# bar_chart owner=7\nrun: a -> { group_by: b aggregate: c }\n";
  return visit({ language: "malloy", tab: "why", text, schema: "OPTIONAL.owner = string" }, async (page) => {
    assert.deepEqual(await rules(page), ["wrong-type"]);
    await page.locator("#text .hl-attribute").click();
    await page.locator("#panel").getByText("Read by").waitFor();
  });
});

test("the address brings the whole state back", () =>
  visit({ text: "a = '#&=+%😀'\r\n", schema: "REQUIRED.a = integer" }, async (page) => {
    await page.getByRole("switch").check();
    await page.getByRole("tab", { name: "Formatted" }).click();
    await editor(page, "Text").press("Control+End");
    await page.keyboard.type("z");
    await page.waitForURL(/%0D%0Az&/);
    const link = new URL(page.url());
    await visit(Object.fromEntries(new URLSearchParams(link.hash.slice(1))), async (other) => {
      assert.equal(await panel(other), "a = '#&=+%😀'\r\nz\r\n");
      assert.deepEqual(await texts(other, "#schema .cm-line"), ["REQUIRED.a = integer"]);
      assert(await other.getByRole("switch").isChecked());
    });

    await page.goto(`${address}#language=constructor&tab=%&text=b%3D1%20%23%E0%A4%A`);
    await page.locator("#panel").getByText('"b": 1').waitFor();
  }));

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

test("it fits a phone and passes axe, in light and dark", async () => {
  const backgrounds = new Set();
  for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
    for (const [size, viewport] of Object.entries({ desktop: { width: 1100, height: 560 }, phone: { width: 320, height: 720 } })) {
      const check = async (/** @type {Page} */ page) => {
        await page.evaluate(axe.source);
        for (const index of [1, 5, 7]) {
          await page.selectOption("#example", { index });
          await settled(page);
          if (process.env.MOTLY_SCREENSHOTS) {
            const path = join(process.env.MOTLY_SCREENSHOTS, `${size}-${colorScheme}-${index}.png`);
            await page.screenshot({ path, fullPage: true });
          }
          assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
          const { violations } = /** @type {axe.AxeResults} */ (await page.evaluate("axe.run({ preload: false })"));
          assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), []);
        }
        for (const part of ["body", "#text .cm-gutters"]) {
          backgrounds.add(await page.locator(part).evaluate((element) => getComputedStyle(element).backgroundColor));
        }
      };
      await visit(undefined, check, { colorScheme, viewport });
    }
  }
  assert.equal(backgrounds.size, 4);
});
