// The library's functions. Each is one request to the module, which does all the work.

import * as module from "./motly.js";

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
 * @param {string} request
 * @returns {string}
 */
function send(request) {
  let isSpent = true;
  try {
    const answer = module.answer(request);
    isSpent = module.memory_pages() > MAX_KEPT_PAGES;
    return answer;
  } finally {
    // After a trap, as when the caller has left it too little stack, the instance cannot be trusted.
    if (isSpent) {
      module.__wbg_reset_state();
    }
  }
}

/** @param {string} message */
function warnOnConsole(message) {
  console.warn(`motly: ${message}`);
}

/**
 * @param {string} call
 * @param {readonly (string | Layer)[]} texts
 * @param {import("./index.js").Options | undefined} options
 * @param {number} [offset]
 */
function ask(call, texts, options, offset) {
  if (!isReady) {
    throw new Error("motly-wasm is not ready: in a browser, `await init()` first");
  }
  const warn = options?.on_warning ?? warnOnConsole;
  if (typeof warn !== "function") {
    throw new TypeError("`on_warning` must be a function");
  }
  const layers = texts.map((it) => (it instanceof Object ? [it.path, checked(it.text)] : [null, checked(it)]));
  const answer = JSON.parse(send(JSON.stringify({ call, layers, options, offset })));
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
export const format = (text, options) => ask("format", [text], options);

/** @type {Library["lint"]} */
export const lint = (text, options) => ask("lint", [text], options);

/** @type {Library["fix"]} */
export const fix = (text, options) => ask("fix", [text], options);

/** @type {Library["evaluate"]} */
export const evaluate = (layers, options) => ask("evaluate", [layers].flat(), options);

/** @type {Library["why"]} */
export const why = (text, offset, options) => ask("why", [text], options, offset ?? NaN);

/** @type {Library["highlight"]} */
export const highlight = (text, options) => ask("highlight", [text], options);
