// The entry for a development server. Vite 7 copies this script into its cache without the module,
// but it can find the module by the package's name.

import { init as initFrom } from "./browser.js";

export { MotlyError, diff, evaluate, fix, format, highlight, lint, why } from "./calls.js";

/** @returns {URL} */
function moduleUrl() {
  const beside = new URL("motly_bg.wasm", import.meta.url);
  const isInViteCache = new URL(import.meta.url).searchParams.has("v") && beside.pathname.endsWith("/deps/motly_bg.wasm");
  return isInViteCache ? new URL("motly-wasm/motly_bg.wasm", import.meta.url) : beside;
}

/** @type {import("./index.js").init} */
export const init = async (source = moduleUrl()) => initFrom(source);
