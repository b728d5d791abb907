// Reads a JSON array of Malloy models from standard input. Runs the last query of each, draws its
// result in Chromium, and prints what a reader of the page would see.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import { SingleConnectionRuntime, API } from "@malloydata/malloy";
import { chromium } from "playwright-core";

import { sealedDuckDb } from "./duckdb.js";

/**
 * @typedef {object} Picture
 * @property {string} text
 * @property {boolean} hasChart
 * @property {string[]} warnings Those on the console.
 */

const RENDERER = fileURLToPath(new URL("node_modules/@malloydata/render/dist/module/index.umd.js", import.meta.url));

/**
 * Runs in the page, where the renderer calls itself `index`.
 * @param {unknown} result
 * @returns {Promise<Omit<Picture, "warnings">>}
 */
async function drawInPage(result) {
  const { document, index } = /** @type {any} */ (globalThis);
  document.body.innerHTML = '<div style="width: 900px; height: 600px"></div>';
  const element = document.body.firstChild;
  const viz = new index.MalloyRenderer().createViz();
  viz.setResult(result);
  viz.render(element);
  // Not every chart says when it is ready, so this waits until the page has content that stays.
  for (let before = "", rounds = 0; rounds < 100; rounds += 1) {
    await new Promise((resolve) => setTimeout(resolve, 100));
    const hasContent = element.innerText.trim() !== "" || element.querySelector("svg");
    if (hasContent && element.innerHTML === before) {
      break;
    }
    before = element.innerHTML;
  }
  const picture = { text: element.innerText, hasChart: element.querySelector("svg.marks") !== null };
  viz.remove();
  return picture;
}

const connection = sealedDuckDb("duckdb");
const browser = await chromium.launch({ executablePath: "/usr/bin/chromium", args: ["--disable-background-networking"] });
const page = await browser.newPage({ offline: true });
// Bar and line charts need a secure context, which a file has and a blank page has not.
await page.goto(new URL(".", import.meta.url).href);
await page.addScriptTag({ path: RENDERER });
/** @type {string[]} */
const warnings = [];
page.on("console", (message) => message.type() === "warning" && warnings.push(message.text()));

/** @type {Picture[]} */
const pictures = [];
for (const text of /** @type {string[]} */ (JSON.parse(readFileSync(0, "utf8")))) {
  const result = await new SingleConnectionRuntime({ connection }).loadQuery(text).run();
  const picture = await page.evaluate(drawInPage, API.util.wrapResult(result));
  pictures.push({ ...picture, warnings: warnings.splice(0) });
}
await browser.close();
await connection.close();
process.stdout.write(JSON.stringify(pictures));
