// The entry for `require` in Node.

"use strict";

const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { MotlyError, diff, evaluate, fix, format, highlight, lint, start, why } = require("./calls.cjs");

start(() => readFileSync(join(__dirname, "motly_bg.wasm")));

/** @type {import("./index.js").init} */
const init = async () => {};

module.exports = { MotlyError, diff, evaluate, fix, format, highlight, init, lint, why };
