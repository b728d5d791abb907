// Malloy's own compiler, on a project in memory. No query runs: DuckDB only describes the columns.

import { readFileSync } from "node:fs";

import { Runtime } from "@malloydata/malloy";

import { sealedDuckDb } from "./duckdb.js";

/** @typedef {Record<string, string>} Files By their paths in the project. */

export const ROOT = "file:///project/";

/**
 * Gives every table the columns of its stand-in, and answers for BigQuery too.
 * @param {string} name
 * @returns {Promise<import("@malloydata/db-duckdb").DuckDBConnection>}
 */
async function connect(name) {
  const connection = sealedDuckDb(name);
  await connection.runRawSQL(readFileSync(new URL("tables.sql", import.meta.url), "utf8").replaceAll("CREATE TABLE", "CREATE OR REPLACE TABLE"));
  const describe = connection.fetchTableSchema.bind(connection);
  connection.fetchTableSchema = (key, path) => {
    const table = path.replaceAll(/['"`]|\?.*|\.(csv|parquet)'?$/g, "").split(/[./]/).at(-1);
    return describe(key, `"${table}"`);
  };
  return connection;
}

const connections = { duckdb: await connect("duckdb"), bigquery: await connect("bigquery") };

/**
 * A notebook's cells as one model, with every line in its place.
 * @param {string} text
 * @returns {string}
 */
function codeOfNotebook(text) {
  let isCode = false;
  const lines = text.split("\n").map((line) => {
    if (line.startsWith(">>>")) {
      isCode = line.trim() === ">>>malloy";
      return "";
    }
    return isCode ? line : "";
  });
  return lines.join("\n");
}

/**
 * @param {Files} files
 * @param {string} entry
 * @returns {import("@malloydata/malloy").ModelMaterializer}
 */
export function load(files, entry) {
  const urlReader = {
    readURL: async (/** @type {URL} */ url) => {
      const text = files[decodeURI(url.href.slice(ROOT.length))] ?? (await Promise.reject(new Error("there is no such file")));
      return url.pathname.endsWith(".malloynb") ? codeOfNotebook(text) : text;
    },
  };
  const lookupConnection = async (name = "duckdb") => (name === "bigquery" ? connections.bigquery : connections.duckdb);
  return new Runtime({ urlReader, connections: { lookupConnection } }).loadModel(new URL(entry, ROOT));
}

/**
 * @typedef {object} Query A `run:`, a named query, or a view of a source.
 * @property {string} path As `motly eval` names it.
 * @property {import("@malloydata/malloy").DocumentLocation | undefined} location
 * @property {() => Promise<import("@malloydata/malloy").PreparedQuery>} prepare
 */

/**
 * @param {string} name
 * @returns {string}
 */
export function spelt(name) {
  return /^\w+$/.test(name) ? name : `\`${name}\``;
}

/**
 * @param {import("@malloydata/malloy").ModelMaterializer} loaded
 * @returns {Promise<Query[]>}
 */
export async function queriesOf(loaded) {
  const model = await loaded.getModel();
  const { contents, queryList } = model._modelDef;
  /** @type {Query[]} */
  const queries = queryList.map(({ location }, index) => ({ path: `run[${index}]`, location, prepare: async () => model.getPreparedQueryByIndex(index) }));
  for (const [name, entry] of Object.entries(contents)) {
    if (entry.type === "query") {
      queries.push({ path: spelt(name), location: entry.location, prepare: async () => model.getPreparedQueryByName(name) });
    }
    for (const view of "fields" in entry ? entry.fields.filter((field) => "pipeline" in field) : []) {
      const own = ("as" in view && view.as) || view.name;
      const prepare = () => loaded.loadQuery(`run: \`${name}\` -> \`${own}\``).getPreparedQuery();
      queries.push({ path: `${spelt(name)}.${spelt(own)}`, location: "location" in view ? view.location : undefined, prepare });
    }
  }
  return queries;
}

/**
 * Answers each question of the JSON array on standard input, and prints the answers.
 * @param {(question: any) => Promise<unknown>} answer
 * @returns {Promise<void>}
 */
export async function serve(answer) {
  const answers = [];
  for (const question of JSON.parse(readFileSync(0, "utf8"))) {
    answers.push(await answer(question));
  }
  await Promise.all(Object.values(connections).map((connection) => connection.close()));
  process.stdout.write(JSON.stringify(answers));
}
