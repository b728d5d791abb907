// Serves the playground that MOTLY_PLAYGROUND names on loopback, and opens it in Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm" };
// Like a project's pages on a code host, the site is not at the server's root.
const BASE = "/motly/";
// This only turns a hang into a failure.
const TIME_LIMIT_MS = 120_000;

const site = process.env.MOTLY_PLAYGROUND ?? assert.fail("set MOTLY_PLAYGROUND to a folder that playground/build has written");
const files = new Map(readdirSync(site).map((name) => [BASE + name, readFileSync(join(site, name))]));

const server = createServer(({ url = "" }, response) => {
  const path = url === BASE ? `${BASE}index.html` : url;
  response.writeHead(files.has(path) ? 200 : 404, { "content-type": TYPES[extname(path)] ?? "text/plain" });
  response.end(files.get(path));
});
await once(server.listen(0, "127.0.0.1"), "listening");

export const address = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}${BASE}`;

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
  args: ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-gpu"],
  timeout: TIME_LIMIT_MS,
});

after(async () => {
  await browser.close();
  server.close();
});

/**
 * Waits until the page shows the answer to its last question.
 *
 * @param {Page} page
 */
export async function settled(page) {
  await page.locator('#output[aria-busy="false"]').waitFor();
}

/**
 * Runs `work` on a new page. An error there, or a request for anything but the site's files, fails it.
 *
 * @param {Record<string, string> | string | undefined} state The fields of the address's fragment, or the fragment itself.
 * @param {(page: Page) => Promise<void>} work
 * @param {import("playwright-core").BrowserContextOptions} [device]
 */
export async function visit(state, work, device) {
  const context = await browser.newContext({ viewport: { width: 1100, height: 560 }, ...device });
  context.setDefaultTimeout(TIME_LIMIT_MS);
  /** @type {string[]} */
  const faults = [];
  context.on("request", (request) => request.url().startsWith(address) || faults.push(request.url()));
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("weberror", (error) => faults.push(String(error.error())));
  try {
    const page = await context.newPage();
    const fragment = typeof state === "object" ? `#${new URLSearchParams(state)}` : state;
    await page.goto(address + (fragment ?? ""));
    await settled(page);
    await work(page);
    assert.deepEqual(faults, []);
  } finally {
    await context.close();
  }
}
