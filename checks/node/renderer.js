// Reads a JSON array of Malloy projects from standard input. For each, prints what Malloy's compiler
// and renderer complain of.

import { MalloyError } from "@malloydata/malloy";

import { ROOT, load, queriesOf, serve } from "./compiler.js";

/**
 * @typedef {object} Question
 * @property {import("./compiler.js").Files} files
 * @property {string} entry
 * @property {number} [line] Draws the first query or view that ends at or after it, in place of the last `run:`.
 * @property {string} [tile] Compiles this query in place of drawing any.
 */

/**
 * @typedef {object} Complaint
 * @property {"compiler" | "renderer"} from
 * @property {"error" | "warning"} severity
 * @property {string} message
 * @property {string | null} code
 * @property {string | null} file
 * @property {number | null} line Starts at 1.
 */

/**
 * Takes any call and any property, which is all that the renderer asks of a page while it loads.
 * @type {any}
 */
const anything = new Proxy(function () {}, {
  get: (_, key) => (key === Symbol.toPrimitive ? () => "" : anything),
  apply: () => anything,
  set: () => true,
});
for (const [name, value] of Object.entries({ window: globalThis, document: anything, navigator: { userAgent: "" } })) {
  Object.defineProperty(globalThis, name, { value, configurable: true });
}
const { MalloyRenderer } = await import("@malloydata/render");

/**
 * @param {import("@malloydata/malloy").LogMessage} problem
 * @returns {Complaint}
 */
function ofCompiler({ severity, message, code, at }) {
  const [file, line] = at ? [at.url.slice(ROOT.length), at.range.start.line + 1] : [null, null];
  return { from: "compiler", severity: severity === "error" ? "error" : "warning", message, code, file, line };
}

/**
 * @param {import("@malloydata/malloy").PreparedQuery} query
 * @returns {Complaint[]}
 */
function rendererComplaints(query) {
  const viz = new MalloyRenderer().createViz();
  viz.setResult(query.preparedResult.toStableResult());
  return viz.getLogs().map(({ severity, message }) => ({
    from: "renderer",
    severity: severity === "error" ? "error" : "warning",
    message,
    code: null,
    file: null,
    line: null,
  }));
}

/**
 * @param {import("@malloydata/malloy").ModelMaterializer} loaded
 * @param {Question} question
 * @returns {Promise<Complaint[]>}
 */
async function queryComplaints(loaded, { entry, line, tile }) {
  if (tile !== undefined) {
    await loaded.loadQuery(`run: ${tile}`).getPreparedQuery();
    return [];
  }
  if (line === undefined) {
    return rendererComplaints((await loaded.getModel()).preparedQuery);
  }
  /** @type {(query: import("./compiler.js").Query) => number} */
  const lastLine = ({ location }) => (location?.url === ROOT + entry ? location.range.end.line + 1 : -1);
  const below = (await queriesOf(loaded)).filter((query) => lastLine(query) >= line);
  const [query] = below.sort((a, b) => lastLine(a) - lastLine(b));
  return query ? rendererComplaints(await query.prepare()) : [];
}

/**
 * @param {Question} question
 * @returns {Promise<Complaint[]>}
 */
async function complaints(question) {
  try {
    const loaded = load(question.files, question.entry);
    return [...(await loaded.getModel()).problems.map(ofCompiler), ...(await queryComplaints(loaded, question))];
  } catch (error) {
    if (error instanceof MalloyError) {
      return error.problems.map(ofCompiler);
    }
    throw new Error(`Malloy fails on:\n${question.files[question.entry]}`, { cause: error });
  }
}

await serve(complaints);
