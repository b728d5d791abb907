// What a user reads from the page, and does to it.

import assert from "node:assert/strict";
import { settled } from "./browser.js";

/** @typedef {import("playwright-core").Page} Page */

/** @type {(page: Page, selector: string) => Promise<string[]>} */
export const texts = async (page, selector) => settled(page).then(() => page.locator(selector).allTextContents());

/** @param {Page} page */
export const rules = async (page) => (await texts(page, "#findings li > p:first-child")).map((head) => head.split(/,? /)[1]);

/** @param {Page} page */
export const panel = async (page) => (await texts(page, "#panel"))[0];

/** @param {Page} page */
export const typed = async (page) => (await texts(page, "#text .cm-line")).join("\n");

/** @param {Page} page */
export const editor = (page) => page.getByRole("textbox", { name: "Text", exact: true });

/** @param {Page} page */
export const status = async (page) => (await texts(page, "#status"))[0];

/** @param {Page} page */
export const heads = (page) => texts(page, "#findings li > p:first-child");

/** @param {Page} page */
export const fileNames = (page) => texts(page, "#files .name");

/** @type {(page: Page, name: string | RegExp) => Promise<void>} */
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** @type {(page: Page, name: string) => Promise<void>} */
export const openFile = (page, name) => page.locator("#files").getByText(name, { exact: true }).click();

/** @type {(page: Page, name: string | RegExp) => Promise<void>} */
export const chooseFromMenu = (page, name) => press(page, "Examples").then(() => press(page, name));

/** @type {(files: Record<string, string>, fields?: Record<string, string>) => string} */
export const linkTo = (files, fields = {}) => {
  const pairs = Object.entries(files).flatMap(([name, text]) => [["file", name], ["text", text]]);
  return `#${new URLSearchParams([["v", "2"], ...Object.entries(fields), ...pairs])}&end`;
};

/**
 * Opens a link in a page that is loaded already.
 *
 * @param {Page} page
 * @param {string} fragment
 */
export async function followLink(page, fragment) {
  await page.evaluate((hash) => {
    location.hash = hash;
    return new Promise((resolve) => addEventListener("hashchange", () => resolve(undefined), { once: true }));
  }, fragment);
}

/**
 * Pastes over the whole text.
 *
 * @param {Page} page
 * @param {string} text
 */
export async function paste(page, text) {
  await editor(page).press("Control+a");
  await editor(page).evaluate((element, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, text);
}

/**
 * Presses Tab until the focus is on the element.
 *
 * @param {Page} page
 * @param {import("playwright-core").Locator} wanted
 */
export async function tabTo(page, wanted) {
  for (let presses = 0; !(await wanted.evaluate((element) => element === document.activeElement)); presses++) {
    assert(presses < 40, `Tab does not reach ${wanted}`);
    await page.keyboard.press("Tab");
  }
}
