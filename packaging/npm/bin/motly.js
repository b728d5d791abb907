#!/usr/bin/env node
// Runs the binary from the package that npm installed for this platform.

import { spawn } from "node:child_process";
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

/** @type {NodeJS.Signals[]} */
const SIGNALS = ["SIGHUP", "SIGINT", "SIGTERM", "SIGQUIT"];

const child = spawn(findBinary(), process.argv.slice(2), { stdio: "inherit" });
for (const signal of SIGNALS) {
  // On Windows the console tells the child itself, and `kill` would end it in the middle of a write.
  process.on(signal, () => process.platform === "win32" || child.kill(signal));
}
child.on("error", (error) => {
  console.error(`error: cannot run motly: ${error.message}`);
  process.exit(2);
});
child.on("exit", (status, signal) => {
  process.exitCode = status ?? 2;
  if (signal) {
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  }
});
