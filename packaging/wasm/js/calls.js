// The library's functions. Each is one request to the module, which does all the work.

import { dataWithDates, treeWithDates } from "./dates.js";
import * as glue from "./motly.js";

/** @typedef {import("./index.js")} Library */
/** @typedef {import("./index.js").Finding} Finding */
/** @typedef {import("./index.js").Layer} Layer */

// A module's memory never shrinks, so past 128 MiB a new instance takes over.
const MAX_KEPT_PAGES = 2048;
// The module refuses a text of this length whatever follows, so the rest need not be copied.
const REFUSED_LENGTH = 2 ** 25 + 2;

let isReady = false;

export class MotlyError extends Error {
  /** @param {Finding[]} findings */
  constructor(findings) {
    const [{ path, start, message }] = findings;
    const more = findings.length > 1 ? ` (and ${findings.length - 1} more)` : "";
    super(`${path}:${start.line}:${start.column}: ${message}${more}`);
    this.name = "MotlyError";
    this.findings = findings;
  }
}

export function markReady() {
  isReady = true;
}

/**
 * Makes the functions ready, unless another entry has.
 *
 * @param {() => Uint8Array} read Gives the module's bytes.
 */
export function start(read) {
  if (!isReady) {
    glue.initSync({ module: read() });
    markReady();
  }
}

/**
 * @param {unknown} text
 * @returns {string}
 */
function checked(text) {
  if (typeof text !== "string") {
    throw new TypeError(`the text must be a string, not ${text === null ? "null" : typeof text}`);
  }
  if (text.length > REFUSED_LENGTH) {
    return text.slice(0, REFUSED_LENGTH).toWellFormed();
  }
  if (!text.isWellFormed()) {
    throw new TypeError("the text holds half of a surrogate pair");
  }
  return text;
}

/**
 * @param {string | Layer} layer
 * @returns {[path: string | null, text: string]}
 */
function pathAndText(layer) {
  // `instanceof` would miss an object from another realm, as under Jest.
  const hasPath = typeof layer === "object" && layer !== null;
  return hasPath ? [layer.path, checked(layer.text)] : [null, checked(layer)];
}

/**
 * @param {import("./index.js").TextOrLayers} textOrLayers
 * @returns {ReturnType<typeof pathAndText>[]}
 */
function layersOf(textOrLayers) {
  return [textOrLayers].flat().map(pathAndText);
}

/**
 * @param {string} request
 * @returns {string}
 */
function send(request) {
  let isSpent = true;
  try {
    const answer = glue.answer(request);
    isSpent = glue.memory_pages() > MAX_KEPT_PAGES;
    return answer;
  } finally {
    // After a trap, as when the caller has left it too little stack, the instance cannot be trusted.
    if (isSpent) {
      glue.__wbg_reset_state();
    }
  }
}

/** @param {string} message */
function warnOnConsole(message) {
  console.warn(`motly: ${message}`);
}

/**
 * @param {{ call: string, layers: unknown[], old_layers?: unknown[], offset?: number }} request
 * @param {import("./index.js").Options | undefined} options
 */
function ask(request, options) {
  if (!isReady) {
    throw new Error("motly-wasm is not ready: in a browser, `await init()` first");
  }
  const warn = options?.on_warning ?? warnOnConsole;
  if (typeof warn !== "function") {
    throw new TypeError("`on_warning` must be a function");
  }
  const answer = JSON.parse(send(JSON.stringify({ ...request, options })));
  if (answer.misuse) {
    throw new TypeError(answer.misuse);
  }
  if (answer.refusal) {
    throw new MotlyError(answer.refusal);
  }
  for (const warning of answer.warnings) {
    warn(warning);
  }
  return answer.value;
}

/** @type {Library["format"]} */
export const format = (text, options) => ask({ call: "format", layers: [pathAndText(text)] }, options);

/** @type {Library["lint"]} */
export const lint = (texts, options) => ask({ call: "lint", layers: layersOf(texts) }, options);

/** @type {Library["fix"]} */
export const fix = (text, options) => ask({ call: "fix", layers: [pathAndText(text)] }, options);

/**
 * @param {import("./index.js").TextOrLayers} texts
 * @param {import("./index.js").EvaluateOptions} [options]
 * @returns {unknown}
 */
export function evaluate(texts, options) {
  const { data, dates } = ask({ call: "evaluate", layers: layersOf(texts) }, options);
  if (!options?.dates) {
    return data;
  }
  return options.shape === "tree" ? treeWithDates(data) : dataWithDates(data, dates);
}

/** @type {Library["diff"]} */
export const diff = (before, after, options) => ask({ call: "diff", old_layers: layersOf(before), layers: layersOf(after) }, options);

/** @type {Library["why"]} */
export const why = (texts, offset, options) => ask({ call: "why", layers: layersOf(texts), offset: offset ?? NaN }, options);

/** @type {Library["highlight"]} */
export const highlight = (text, options) => ask({ call: "highlight", layers: [pathAndText(text)] }, options);
