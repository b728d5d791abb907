// Reads a JSON array of Malloy projects from standard input. For each, prints the tags that Malloy's
// compiler gives each object, by the paths of `motly eval`, or null if the project does not compile.

import { Annotations, MalloyError } from "@malloydata/malloy";
import { parseAnnotation } from "@malloydata/malloy-tag";

import { load, queriesOf, serve, spelt } from "./compiler.js";

/**
 * In the shape that `motly eval` prints.
 * @param {import("@malloydata/malloy-tag").Tag} tag
 * @returns {unknown}
 */
function plain(tag) {
  const { eq } = tag;
  const value = Array.isArray(eq) ? eq.map(plain) : eq instanceof Date ? eq.toISOString().replace("T00:00:00.000Z", "") : eq;
  const keys = [...tag.entries()].filter(([, key]) => !key.deleted).map(([name, key]) => [name, plain(key)]);
  return value !== undefined && keys.length === 0 ? value : Object.fromEntries(value === undefined ? keys : [["=", value], ...keys]);
}

/**
 * Adds a query or a field of its result, as the renderer gets it.
 * @param {Record<string, unknown>} found
 * @param {string} path
 * @param {{ value: string }[] | undefined} annotations
 * @param {{ name: string, annotations?: { value: string }[], type?: any }[]} fields
 * @returns {void}
 */
function addResult(found, path, annotations, fields) {
  const texts = (annotations ?? []).map(({ value }) => value).filter((text) => /^#\|?(\s|$)/.test(text));
  found[path] = plain(parseAnnotation(texts).tag);
  for (const { name, annotations, type } of fields) {
    addResult(found, `${path}.${spelt(name)}`, annotations, (type?.element_type ?? type)?.fields ?? []);
  }
}

/**
 * @param {{ files: import("./compiler.js").Files, entry: string }} question
 * @returns {Promise<Record<string, unknown>>}
 */
async function tagsOf({ files, entry }) {
  const loaded = load(files, entry);
  const model = await loaded.getModel();
  /** @type {Record<string, unknown>} */
  const found = { "##": plain(model.modelAnnotations.parseAsTag().tag) };
  /** @type {(path: string, object: any) => void} */
  const add = (path, { annotations }) => void (found[path] = plain(new Annotations(annotations).parseAsTag().tag));
  for (const [name, entry] of Object.entries(model._modelDef.contents)) {
    if (entry.type === "given") {
      add(spelt(name), model._modelDef.givens?.[entry.id]);
    } else if ("fields" in entry) {
      add(spelt(name), entry);
      entry.fields.forEach((/** @type {any} */ field) => add(`${spelt(name)}.${spelt(field.as ?? field.name)}`, field));
    }
  }
  for (const { path, prepare } of await queriesOf(loaded)) {
    // A view that is only a part of others may not compile by itself.
    const result = await prepare().then((query) => query.preparedResult.toStableResult()).catch(() => undefined);
    if (result) {
      addResult(found, path, result.annotations, result.schema.fields);
    }
  }
  return found;
}

await serve((question) => tagsOf(question).catch((error) => (error instanceof MalloyError ? null : Promise.reject(error))));
