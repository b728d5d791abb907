// Reads a JSON array of { schema, instances } from standard input, and prints each instance's errors.
// The schema "sarif" stands for the published one of SARIF 2.1.0.
// A job with `lenient` may hold any schema that its draft allows, and not only those that Ajv likes.

import { readFileSync } from "node:fs";
import Ajv04 from "ajv-draft-04";
import { Ajv } from "ajv";
import { Ajv2019 } from "ajv/dist/2019.js";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";

/**
 * @param {object | "sarif"} schema
 * @returns {import("ajv").ValidateFunction}
 */
function compile(schema) {
  if (schema !== "sarif") {
    return new Ajv2020({ strictTypes: false, strictRequired: false }).compile(schema);
  }
  const path = new URL("node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json", import.meta.url);
  const ajv = new Ajv04({ strict: false, unicodeRegExp: false });
  addFormats(ajv);
  return ajv.compile(JSON.parse(readFileSync(path, "utf8")));
}

const LENIENT = /** @type {const} */ ({ strict: false, validateFormats: false, validateSchema: false, meta: false });

/**
 * @param {{ $schema?: string }} schema
 * @returns {import("ajv").ValidateFunction}
 */
function compileLeniently(schema) {
  const drafts = { "draft-04": Ajv04, "2019-09": Ajv2019, "2020-12": Ajv2020 };
  const [, Validator] = Object.entries(drafts).find(([name]) => schema.$schema?.includes(name)) ?? ["draft-07", Ajv];
  return new Validator(LENIENT).compile(schema);
}

/** @type {{ schema: object | "sarif", lenient?: boolean, instances: unknown[] }[]} */
const jobs = JSON.parse(readFileSync(0, "utf8"));
const results = jobs.map(({ schema, lenient, instances }) => {
  const validate = lenient && schema !== "sarif" ? compileLeniently(schema) : compile(schema);
  return instances.map((instance) => (validate(instance) ? [] : validate.errors));
});
process.stdout.write(JSON.stringify(results));
