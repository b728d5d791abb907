// What only an installed motly can show. MOTLY_LAUNCHER is the command of the npm package.

import assert from "node:assert/strict";
import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { promisify } from "node:util";

const launcher = process.env.MOTLY_LAUNCHER ?? assert.fail("set MOTLY_LAUNCHER");
const cwd = mkdtempSync(join(tmpdir(), "motly-installed-"));
after(() => rmSync(cwd, { recursive: true }));

// The limit only turns a hang into a failure.
test("a signal to the launcher ends the binary too", { timeout: 120_000 }, async () => {
  writeFileSync(join(cwd, "watched.motly"), "a = true\n");
  for (const signal of /** @type {const} */ (["SIGTERM", "SIGINT", "SIGHUP"])) {
    const watcher = spawn(launcher, ["lint", "--watch", "watched.motly"], { cwd, stdio: ["ignore", "pipe", "ignore"] });
    await once(watcher.stdout, "data");
    watcher.stdout.resume();
    watcher.kill(signal);
    // The pipe closes only once the binary has ended.
    assert.deepEqual(await once(watcher, "close"), [null, signal]);
  }
});

test("a schema comes over HTTPS, from a server that the system trusts and no other", async () => {
  for (const name of ["server", "other"]) {
    const request = `req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=${name} -keyout ${name}.key -out ${name}.pem`;
    const extensions = "-addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:false";
    execFileSync("openssl", `${request} ${extensions}`.split(" "), { cwd, stdio: "pipe" });
  }
  writeFileSync(join(cwd, "motly-config.motly"), 'schema_hosts = ["127.0.0.1"]\n');
  const [key, cert] = ["server.key", "server.pem"].map((name) => readFileSync(join(cwd, name)));
  for (const version of /** @type {const} */ (["TLSv1.2", "TLSv1.3"])) {
    const server = createServer({ key, cert, minVersion: version, maxVersion: version }, (_, response) => response.end("OPTIONAL.port = integer"));
    await once(server.listen(0, "127.0.0.1").unref(), "listening");
    const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
    writeFileSync(join(cwd, "remote.motly"), `#! url="https://127.0.0.1:${port}/schema"\nprot = 1\n`);
    /** @type {(trusted: string) => Promise<unknown>} */
    const lint = (trusted) => {
      const env = { PATH: process.env.PATH, SSL_CERT_FILE: trusted, MOTLY_CACHE_DIR: mkdtempSync(join(cwd, "cache")) };
      return promisify(execFile)(launcher, ["lint", "remote.motly"], { cwd, env });
    };
    await assert.rejects(lint("server.pem"), { code: 1, stdout: /unknown-property/ });
    await assert.rejects(lint("other.pem"), { code: 1, stdout: /certificate/ });
  }
});
