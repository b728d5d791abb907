// The built `motly-wasm` package, from the folder that MOTLY_WASM names.

import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

if (!process.env.MOTLY_WASM) {
  throw new Error("set MOTLY_WASM to a folder that packaging/wasm/build has written");
}

export const folder = resolve(process.env.MOTLY_WASM);

/** @type {typeof import("../../packaging/wasm/js/index.js")} */
export const motly = await import(pathToFileURL(resolve(folder, "node.js")).href);
