// The entry for browsers, where the module must be fetched before the first call.

import { markReady } from "./calls.js";
import load from "./motly.js";

export { MotlyError, diff, evaluate, fix, format, highlight, lint, why } from "./calls.js";

/** @type {import("./index.js").init} */
export const init = async (source = new URL("motly_bg.wasm", import.meta.url)) => {
  await load({ module_or_path: source });
  markReady();
};
