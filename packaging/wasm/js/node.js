// The entry for Node, where the module is read from disk during the import.

import { readFileSync } from "node:fs";
import { markReady } from "./calls.js";
import { initSync } from "./motly.js";

export { MotlyError, evaluate, fix, format, highlight, lint, why } from "./calls.js";

initSync({ module: readFileSync(new URL("motly_bg.wasm", import.meta.url)) });
markReady();

/** @type {import("./index.js").init} */
export const init = async () => {};
