// The entry for `import` in Node. It shares one copy of the library with the entry for `require`.

import { readFileSync } from "node:fs";
import { start } from "./calls.cjs";

export { MotlyError, diff, evaluate, fix, format, highlight, lint, why } from "./calls.cjs";

start(() => readFileSync(new URL("motly_bg.wasm", import.meta.url)));

/** @type {import("./index.js").init} */
export const init = async () => {};
