// Turns a link with one text, one schema and a target into files that give the same findings.

import type { Language } from "motly-wasm";
import { LANGUAGE_NAMES, nameInLanguage } from "./languages.ts";
import { CONFIGURATION_NAME, EMPTY_FILE, type File, type Project, VIEWS, projectOf } from "./project.ts";

/** The languages that took a schema. In another, a link could still hold one. */
const SCHEMA_NAMES: Partial<Record<Language, string>> = { motly: "schema.motly", malloy: "schema.motly", lacl: "schema.lacl" };

function settingsForSchema(language: Language, text: File, schema: File): string[] {
  // Such a link's schema was never linted as a file of its own.
  const settings = [`exclude = ["${schema.name}"]`];
  if (language === "motly") {
    // Only a stack's schema wins over a `#!` line, as the link's did.
    settings.push(`stacks.main { layers = ["${text.name}"]  schema = "${schema.name}" }`);
  } else if (language === "lacl") {
    settings.push(`schemas { \`${text.name}\` = "${schema.name}" }`);
  } else if (language === "malloy") {
    settings.push(`malloy.tags = "${schema.name}"`);
  }
  return settings;
}

/** Whatever is missing or unknown gets its default. */
export function fromVersion1(fields: URLSearchParams): Project {
  const language = LANGUAGE_NAMES.find((name) => name === fields.get("language")) ?? "motly";
  const text = { name: nameInLanguage(EMPTY_FILE.name, language), text: fields.get("text") ?? "" };
  const schema = { name: SCHEMA_NAMES[language] ?? "unused.schema.motly", text: fields.get("schema") ?? "" };
  const files = [text];
  const settings = [];
  if (fields.get("target") === "0.9") {
    settings.push('target = "0.9"');
  }
  if (schema.text.trim() !== "") {
    files.push(schema);
    settings.push(...settingsForSchema(language, text, schema));
  }
  if (settings.length > 0) {
    files.push({ name: CONFIGURATION_NAME, text: `#! schema=motly-config\n${settings.join("\n")}\n` });
  }
  const view = VIEWS.find((name) => name === fields.get("tab"));
  return projectOf(files, view);
}
