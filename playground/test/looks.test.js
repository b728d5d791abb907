// The layout and axe. With MOTLY_SCREENSHOTS set, pictures are saved in that folder.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import axe from "axe-core";
import { settled, visit } from "./browser.js";
import { chooseFromMenu, openFile, press } from "./page.js";

/** @typedef {import("playwright-core").Page} Page */

const VIEWPORTS = { desktop: { width: 1100, height: 600 }, phone: { width: 320, height: 720 } };

/**
 * Each starts where the one before it ends.
 *
 * @type {Record<string, (page: Page) => Promise<unknown>>}
 */
const SCENES = {
  first: async () => {},
  stack: (page) => chooseFromMenu(page, "A layer wipes its base"),
  rule: (page) => press(page, "wiped-keys"),
  skipped: async (page) => {
    await press(page, "Close");
    await openFile(page, "schema.motly");
    await press(page, "Remove");
  },
  menu: (page) => press(page, "Examples"),
  malloy: (page) => press(page, "Malloy: a tag on an imported view"),
  offer: (page) => page.selectOption("#language", "motly"),
  name: async (page) => {
    await press(page, "Rename");
    await page.getByLabel("Name", { exact: true }).fill("");
    await press(page, "OK");
  },
};

test("it fits a phone and passes axe, in light and dark", async () => {
  const backgrounds = new Set();
  for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
    for (const [size, viewport] of Object.entries(VIEWPORTS)) {
      const check = async (/** @type {Page} */ page) => {
        await page.evaluate(axe.source);
        for (const [scene, enter] of Object.entries(SCENES)) {
          await enter(page);
          await settled(page);
          if (process.env.MOTLY_SCREENSHOTS) {
            const path = join(process.env.MOTLY_SCREENSHOTS, `${size}-${colorScheme}-${scene}.png`);
            await page.screenshot({ path, fullPage: true });
          }
          assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width, scene);
          const { violations } = /** @type {axe.AxeResults} */ (await page.evaluate("axe.run({ preload: false })"));
          assert.deepEqual(violations.map(({ id, nodes }) => `${size}, ${scene}, ${id}: ${nodes[0].html}`), []);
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
