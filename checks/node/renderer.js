// Reads a JSON array of Malloy models from standard input. For each, prints what Malloy's compiler
// and renderer complain of. No query runs: DuckDB only describes the columns.

import { readFileSync } from "node:fs";

import { DuckDBConnection } from "@malloydata/db-duckdb";
import { MalloyError, SingleConnectionRuntime } from "@malloydata/malloy";

/**
 * @typedef {object} Complaint
 * @property {"compiler" | "renderer"} from
 * @property {"error" | "warning"} severity
 * @property {string} message
 * @property {string | null} code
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

const connection = new DuckDBConnection({
  name: "duckdb",
  databasePath: ":memory:",
  enableExternalAccess: false,
  autoloadKnownExtensions: false,
  autoinstallKnownExtensions: false,
});

/**
 * @param {import("@malloydata/malloy").LogMessage} problem
 * @returns {Complaint}
 */
function ofCompiler({ severity, message, code, at }) {
  const line = at ? at.range.start.line + 1 : null;
  return { from: "compiler", severity: severity === "error" ? "error" : "warning", message, code, line };
}

/**
 * @param {import("@malloydata/malloy").Model} model
 * @returns {Complaint[]}
 */
function rendererComplaints(model) {
  const viz = new MalloyRenderer().createViz();
  viz.setResult(model.preparedQuery.preparedResult.toStableResult());
  return viz.getLogs().map(({ severity, message, url, range }) => ({
    from: "renderer",
    severity: severity === "error" ? "error" : "warning",
    message,
    code: null,
    line: url === "" ? null : range.start.line + 1,
  }));
}

/**
 * @param {string} text
 * @returns {Promise<Complaint[]>}
 */
async function complaints(text) {
  try {
    const model = await new SingleConnectionRuntime({ connection }).loadModel(text).getModel();
    return [...model.problems.map(ofCompiler), ...rendererComplaints(model)];
  } catch (error) {
    if (error instanceof MalloyError) {
      return error.problems.map(ofCompiler);
    }
    throw new Error(`Malloy fails on:\n${text}`, { cause: error });
  }
}

/** @type {string[]} */
const texts = JSON.parse(readFileSync(0, "utf8"));
const answers = [];
for (const text of texts) {
  answers.push(await complaints(text));
}
await connection.close();
process.stdout.write(JSON.stringify(answers));
