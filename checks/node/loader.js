// Reads a JSON array of MOTLY texts from standard input, and prints what the loader makes of each.
// A text may come with a schema to check it against. A list of texts is the layers of one session.

import { readFileSync } from "node:fs";
import { MOTLYSchema, MOTLYSession, isEnvRef, isRef } from "@malloydata/motly-ts-parser";

/** @typedef {import("@malloydata/motly-ts-parser").MOTLYNode} MOTLYNode */
/** @typedef {import("@malloydata/motly-ts-parser").Mot} Mot */
/** @typedef {import("@malloydata/motly-ts-parser").MOTLYResult} MOTLYResult */
/** @typedef {string | string[] | { text: string, schema: string }} Question */

// Links can make the data endless. No generated document is this deep otherwise.
const MAX_DEPTH = 40;

/**
 * The node in the shape of `motly eval --to tree`, but with a date as its instant.
 *
 * @param {MOTLYNode} node
 * @returns {unknown}
 */
function tree(node) {
  if (isRef(node)) {
    return { linkTo: node.linkTo, linkUps: node.linkUps };
  }
  const live = Object.entries(node.properties ?? {}).filter(([, child]) => isRef(child) || !child.deleted);
  const value = node.eq;
  /** @type {unknown} */
  let eq = value;
  if (Array.isArray(value)) {
    eq = value.map(tree);
  } else if (value instanceof Date) {
    eq = { $date: value.toJSON() };
  } else if (value !== undefined && isEnvRef(value)) {
    eq = { env: value.env };
  }
  const properties = Object.fromEntries(live.map(([key, child]) => [key, tree(child)]));
  return { eq, properties: live.length > 0 ? properties : undefined };
}

/**
 * What a program sees through the loader's reader, in the shape of `motly eval --to json`.
 *
 * @param {Mot} mot
 * @param {number} depth
 * @returns {unknown}
 */
function data(mot, depth) {
  if (depth > MAX_DEPTH) {
    throw new RangeError("endless");
  }
  if (!mot.exists) {
    return { missing: true };
  }
  const elements = mot.values()?.map((element) => data(element, depth + 1));
  const value = elements ?? mot.text() ?? mot.numeric() ?? mot.boolean() ?? mot.date()?.toJSON();
  const entries = [...mot.entries].map(([key, child]) => [key, data(child, depth + 1)]);
  return entries.length === 0 && value !== undefined ? value : { "=": value, ...Object.fromEntries(entries) };
}

/**
 * @param {string} source
 * @param {MOTLYResult} result
 * @returns {{ code: string }[]}
 */
function schemaErrors(source, result) {
  const { schema, errors } = MOTLYSchema.parse(source);
  return [...errors, ...schema.validate(result.getValue())];
}

/**
 * @param {Question} question
 * @returns {object}
 */
function read(question) {
  const { text, schema } = typeof question === "string" || Array.isArray(question) ? { text: question, schema: undefined } : question;
  const session = new MOTLYSession();
  const syntaxErrors = [text].flat().flatMap((layer) => session.parse(layer).errors);
  const result = session.finish();
  const violations = schema === undefined ? [] : schemaErrors(schema, result);
  const errors = [...syntaxErrors, ...result.errors, ...violations].map((error) => error.code);
  const env = { HOME: "/home", "A-B": "ab" };
  try {
    return { errors, tree: tree(result.getValue()), data: data(result.getMot({ env }), 0) };
  } catch (error) {
    return { errors, tree: tree(result.getValue()), failure: error instanceof Error ? error.message : "" };
  }
}

/** @type {Question[]} */
const questions = JSON.parse(readFileSync(0, "utf8"));
// Rust cannot hold half a surrogate pair, so it becomes a marker that motly never prints.
const output = JSON.stringify(questions.map(read), (_, value) => (typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "<half>") : value));
process.stdout.write(output);
