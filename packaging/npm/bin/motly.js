#!/usr/bin/env node
// Runs the binary from the package that npm installed for this platform.

import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";

const packageName = `motly-${process.platform}-${process.arch}`;

/** @returns {string} */
function findBinary() {
  try {
    return createRequire(import.meta.url).resolve(`${packageName}/motly${process.platform === "win32" ? ".exe" : ""}`);
  } catch {
    console.error(`error: ${packageName} is not installed: optional dependencies were left out, or this platform has no build`);
    process.exit(2);
  }
}

const { error, signal, status } = spawnSync(findBinary(), process.argv.slice(2), { stdio: "inherit" });
if (error) {
  console.error(`error: cannot run motly: ${error.message}`);
} else if (signal) {
  process.kill(process.pid, signal);
}
process.exitCode = status ?? 2;
