// The entry for an esbuild bundle for Node. The module's bytes go into the bundle, which then needs no other file.

import { removeDecoder } from "./base64.js";
import bytes from "./motly_bg.wasm" with { type: "bytes" };
import { start } from "./calls.js";

export { MotlyError, diff, evaluate, fix, format, highlight, lint, why } from "./calls.js";

removeDecoder();
start(() => bytes);

/** @type {import("./index.js").init} */
export const init = async () => {};
