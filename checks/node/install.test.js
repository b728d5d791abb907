// The install script and the GitHub Action, against a mock release on loopback and a mock repository.
// MOTLY_RELEASE is a folder that packaging/release/pack has filled.

import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { parse } from "yaml";

const root = fileURLToPath(new URL("../..", import.meta.url));
const release = process.env.MOTLY_RELEASE ?? assert.fail("set MOTLY_RELEASE");
const scratch = mkdtempSync(join(tmpdir(), "motly-install-"));
after(() => rmSync(scratch, { recursive: true }));
const newFolder = () => mkdtempSync(join(scratch, "a folder-"));

/** @type {Record<string, (name: string, bytes: Buffer) => Buffer | string | undefined>} What each release serves. */
const RELEASES = {
  sound: (_, bytes) => bytes,
  damaged: (name, bytes) => (name === "SHA256SUMS" ? bytes : Buffer.concat([bytes, Buffer.of(0)])),
  unlisted: (name, bytes) => (name === "SHA256SUMS" ? "" : bytes),
  unsummed: (name, bytes) => (name === "SHA256SUMS" ? undefined : bytes),
};
const server = createServer(({ url = "" }, response) => {
  const [, version = "", name = ""] = /^\/team\/motly\/releases\/download\/(\w+)\/([\w.-]+)$/.exec(url) ?? [];
  const body = RELEASES[version]?.(name, readFileSync(join(release, name)));
  response.writeHead(body === undefined ? 404 : 200).end(body);
});
await once(server.listen(0, "127.0.0.1").unref(), "listening");
const host = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}`;
const repository = `${host}/team/motly`;

const source = join(scratch, "source");
/** @type {(words: string) => string} */
const git = (words) => execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...words.split(" ")], { cwd: source, encoding: "utf8" }).trim();

/**
 * Commits a program that stands in for motly, and builds in a second.
 * @param {string} output
 * @returns {string} The commit.
 */
function commitProgram(output) {
  writeFileSync(join(source, "src/main.rs"), `fn main() { println!("${output}"); }`);
  git("add .");
  git("commit --quiet --message program");
  return git("rev-parse HEAD");
}

mkdirSync(join(source, "src"), { recursive: true });
writeFileSync(join(source, "Cargo.toml"), '[package]\nname = "motly"\nversion = "9.0.0"\nedition = "2024"\n');
writeFileSync(join(source, "Cargo.lock"), 'version = 4\n\n[[package]]\nname = "motly"\nversion = "9.0.0"\n');
git("init --quiet --initial-branch main");
const tagged = commitProgram("tagged");
git("tag --annotate --message tag v9");

const environment = {
  ...process.env,
  no_proxy: "127.0.0.1",
  CARGO_NET_GIT_FETCH_WITH_CLI: "true",
  CARGO_TARGET_DIR: join(scratch, "target"),
  MOTLY_BUILDS: join(scratch, "builds"),
  GIT_CONFIG_COUNT: "1",
  GIT_CONFIG_KEY_0: `url.${source}.insteadOf`,
  GIT_CONFIG_VALUE_0: repository,
};
/** @type {(program: string, words: string[], env?: object) => Promise<{ stdout: string, stderr: string }>} */
const run = (program, words, env) => promisify(execFile)(program, words, { env: { ...environment, ...env }, cwd: scratch });
/** @type {(version: string, folder: string) => ReturnType<typeof run>} */
const install = (version, folder) => run("sh", [join(root, "packaging/install.sh"), repository, version, folder]);
/** @type {(folder: string) => string} */
const versionIn = (folder) => execFileSync(join(folder, "motly"), ["--version"], { encoding: "utf8" }).trim();

/**
 * Runs the action's steps as a runner would. A cache step only has its key noted.
 * @param {string} version
 * @param {string} temporary
 */
async function runAction(version, temporary) {
  const [output, path] = ["output", "path"].map((name) => join(newFolder(), name));
  /** @type {Record<string, string>} */
  const known = {
    "inputs.repository || format('{0}/{1}', github.server_url, github.action_repository)": repository,
    "inputs.version || github.action_ref": version,
    "runner.temp": temporary,
    "runner.os": "Linux",
    "runner.arch": "X64",
  };
  /** @type {(text: string) => string} */
  const expand = (text) => text.replace(/\$\{\{ (.*?) \}\}/g, (_, name) => known[name] ?? assert.fail(name));
  let [log, cache] = ["", { key: "", path: "" }];
  for (const step of parse(readFileSync(join(root, "action.yml"), "utf8")).runs.steps) {
    if (step.if && !expand(`\${{ ${step.if} }}`)) {
      continue;
    }
    if (step.uses) {
      cache = { key: expand(step.with.key), path: expand(step.with.path) };
      continue;
    }
    const env = Object.fromEntries(Object.entries(step.env).map(([name, value]) => [name, expand(value)]));
    const runner = { GITHUB_ACTION_PATH: root, GITHUB_OUTPUT: output, GITHUB_PATH: path, RUNNER_TEMP: temporary };
    log += (await run("bash", ["-eo", "pipefail", "-c", step.run], { ...env, ...runner })).stderr;
    for (const [, name, value] of step.id ? readFileSync(output, "utf8").matchAll(/^(\w+)=(.*)$/gm) : []) {
      known[`steps.${step.id}.outputs.${name}`] = value;
    }
  }
  return { log, cache, installed: versionIn(readFileSync(path, "utf8").trim()) };
}

test("a release is installed without a build", async () => {
  const folder = join(newFolder(), "bin");
  await install("sound", folder);
  assert.match(versionIn(folder), /^motly \d/);
  assert.deepEqual(readdirSync(folder), ["motly"]);
  assert(!existsSync(environment.MOTLY_BUILDS));
});

test("a release that cannot be verified leaves the old binary, and nothing is built", async () => {
  const causes = { damaged: /wrong checksum/, unlisted: /does not list/, unsummed: /has no SHA256SUMS/ };
  for (const [version, cause] of Object.entries(causes)) {
    const folder = newFolder();
    writeFileSync(join(folder, "motly"), "old");
    await assert.rejects(install(version, folder), cause);
    await assert.rejects(runAction(version, newFolder()), cause);
    assert.deepEqual([readdirSync(folder), readFileSync(join(folder, "motly"), "utf8")], [["motly"], "old"]);
  }
  assert(!existsSync(environment.MOTLY_BUILDS));
});

test("without a release each commit is built once, and a branch is followed", async () => {
  const folder = newFolder();
  /** @type {(version: string) => Promise<[boolean, string]>} */
  const outcome = async (version) => [(await install(version, folder)).stderr.includes("Building"), versionIn(folder)];
  assert.deepEqual(await outcome("v9"), [true, "tagged"]);
  assert.deepEqual(await outcome("main"), [false, "tagged"]);
  commitProgram("moved");
  assert.deepEqual(await outcome("main"), [true, "moved"]);
  assert.deepEqual(await outcome(tagged), [false, "tagged"]);
  await assert.rejects(install("v8", folder), /has no tag or branch v8/);
});

test("the action takes a release, or else builds into the folder that it caches", async () => {
  const fetched = await runAction("sound", newFolder());
  assert.match(fetched.installed, /^motly \d/);
  assert.equal(fetched.cache.key, "");

  const temporary = newFolder();
  const built = await runAction("v9", temporary);
  assert.deepEqual([built.installed, built.cache.key], ["tagged", `motly-Linux-X64-${tagged}`]);
  assert.deepEqual(readdirSync(built.cache.path), [tagged]);
  assert.match(built.log, /Building/);
  assert.doesNotMatch((await runAction("v9", temporary)).log, /Building/);
});
