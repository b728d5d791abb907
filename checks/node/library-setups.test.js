// The packed package under the tools that programs are run, tested and bundled with.
// MOTLY_PROJECT names a copy of setups/project, outside the checkout, in which the package is installed.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

// This only turns a hang into a failure.
const TIME_LIMIT_MS = 120_000;

const project = process.env.MOTLY_PROJECT ?? assert.fail("set MOTLY_PROJECT as checks/wasm.sh does");
/** @param {string} path */
const tool = (path) => fileURLToPath(new URL(`setups/node_modules/${path}`, import.meta.url));
const oldestNode = tool(`node-${process.platform}-${process.arch}/bin/node`);
const nodes = [oldestNode, process.execPath];
const tsc = fileURLToPath(new URL("node_modules/.bin/tsc", import.meta.url));

/**
 * Runs a program that must succeed, and gives all that it prints.
 *
 * @param {string} program
 * @param {string[]} parameters
 */
function run(program, parameters, cwd = project) {
  const { error, status, stdout, stderr } = spawnSync(program, parameters, { cwd, encoding: "utf8", timeout: TIME_LIMIT_MS });
  assert.ifError(error);
  assert.equal(status, 0, stdout + stderr);
  return (stdout + stderr).trim();
}

test("require and import work from Node 20.0 on, and share one MotlyError", () => {
  assert.equal(run(oldestNode, ["--version"]), "v20.0.0");
  for (const node of nodes) {
    assert.equal(run(node, ["require.cjs"]), "443 changed");
    assert.equal(run(node, ["import.mjs"]), "443 changed");
    assert.equal(run(node, ["both.cjs"]), "shared");
  }
});

test("Jest needs no configuration", () => {
  const cache = `--cacheDirectory=${join(project, "jest-cache")}`;
  assert.match(run(process.execPath, [tool("jest/bin/jest.js"), cache]), /Tests: +1 passed, 1 total/);
});

test("TypeScript compiles to CommonJS and to ES modules", () => {
  copyFileSync(join(project, "typed.ts"), join(project, "typed.mts"));
  const rows = [
    ["commonjs", ["typed.ts"], ["typed.js"]],
    ["node16", ["typed.ts", "typed.mts"], ["typed.js", "typed.mjs"]],
  ];
  for (const [module, sources, outputs] of rows) {
    run(tsc, ["--strict", "--module", `${module}`, "--outDir", `${module}`, ...sources]);
    for (const output of outputs) {
      assert.equal(run(oldestNode, [`${module}/${output}`]), "443 443 2024 443 bare-boolean 443");
    }
  }
});

test("an esbuild bundle for Node runs with no other file", (context) => {
  const elsewhere = mkdtempSync(join(tmpdir(), "motly-bundle-"));
  context.after(() => rmSync(elsewhere, { recursive: true }));
  /** @type {[entry: string, bundle: string, flags: string[], printed: string][]} */
  const rows = [
    ["require.cjs", "a.cjs", [], "443 changed"],
    ["import.mjs", "b.cjs", ["--target=node20"], "443 changed"],
    ["import.mjs", "c.mjs", ["--format=esm", "--minify"], "443 changed"],
    ["both.cjs", "d.cjs", [], "shared"],
  ];
  for (const [entry, bundle, flags, printed] of rows) {
    const output = `--outfile=${join(elsewhere, bundle)}`;
    assert.equal(run(tool("esbuild/bin/esbuild"), [entry, "--bundle", "--platform=node", "--log-level=warning", output, ...flags]), "");
    assert.equal(run(oldestNode, [bundle], elsewhere), printed);
  }
});

/**
 * What the page first logs or throws in Chromium.
 *
 * @param {string} address
 * @returns {Promise<string>}
 */
async function firstMessageAt(address) {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-gpu"],
    timeout: TIME_LIMIT_MS,
  });
  try {
    const page = await browser.newPage();
    const logged = page.waitForEvent("console", { predicate: (it) => it.type() !== "debug", timeout: TIME_LIMIT_MS });
    const thrown = new Promise((resolve) => page.on("pageerror", (error) => resolve(String(error))));
    const [message] = await Promise.all([Promise.race([logged.then((it) => it.text()), thrown]), page.goto(address)]);
    return message;
  } finally {
    await browser.close();
  }
}

for (const major of [7, 8]) {
  test(`Vite ${major} needs no configuration, to serve or to build`, async (context) => {
    const vite = await import(pathToFileURL(tool(`vite${major}/dist/node/index.js`)).href);
    assert.equal(parseInt(vite.version), major);
    rmSync(join(project, "node_modules/.vite"), { recursive: true, force: true });
    const loopback = { host: "127.0.0.1", port: 0 };
    const settings = { root: project, logLevel: "warn", server: loopback, preview: loopback };

    // Vite notes its mode here, and each of its commands starts without one.
    delete process.env.NODE_ENV;
    const server = await vite.createServer(settings);
    context.after(() => server.close());
    await server.listen();
    assert.equal(await firstMessageAt(server.resolvedUrls.local[0]), "port 443");

    delete process.env.NODE_ENV;
    await vite.build(settings);
    const preview = await vite.preview(settings);
    context.after(() => preview.close());
    assert.equal(await firstMessageAt(preview.resolvedUrls.local[0]), "port 443");
  });
}
