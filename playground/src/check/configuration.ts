// Reads `motly-config.motly`, and gives each file its language and its settings.

import ignore from "ignore";
import { type Finding, type Language, MotlyError, type Settings, evaluate, lint } from "motly-wasm";
import { LANGUAGE_NAMES, languageByExtension } from "../languages.ts";
import { folderOf } from "../paths.ts";
import { CONFIGURATION_NAME, type File } from "../project.ts";
import type { Skip } from "./skips.ts";

type Override = Omit<Settings, "malloy"> & { files: string[] };

export interface Configuration extends Settings {
  extends?: string;
  exclude?: string[];
  overrides?: Override[];
  stacks?: Record<string, { layers: string[]; each?: string; schema?: string }>;
  schemas?: Record<string, string>;
  schema_hosts?: string[];
  languages?: Record<string, string[]>;
}

export interface Reading {
  /** There is none if it has a mistake. */
  configuration?: Configuration;
  findings: Finding[];
  skips: Skip[];
}

// A configuration is checked against its schema even without a `#!` line, and the top layer chooses that.
const SCHEMA_LAYER = { path: "<configuration>", text: "#! schema=motly-config\n" };

/** The command's patterns also take alternatives, as in `*.{a,b}`. */
function withoutBraces(pattern: string): string[] {
  const parts = /^(.*)\{([^{}]*)\}(.*)$/.exec(pattern);
  if (!parts) {
    return [pattern];
  }
  const [, before, alternatives, after] = parts;
  return alternatives.split(",").flatMap((alternative) => withoutBraces(before + alternative + after));
}

/** Whether patterns, written as in `.gitignore`, cover a file. */
export function covers(patterns: string[], name: string): boolean {
  return ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns.flatMap(withoutBraces)).ignores(name);
}

export function isExcluded({ exclude = [] }: Configuration, name: string): boolean {
  return covers(exclude, name);
}

export function languageOf({ languages = {} }: Configuration, name: string): Language | undefined {
  const byExtension = languageByExtension(name);
  const claims = (language: Language): boolean => {
    const patterns = languages[language] ?? [];
    // A folder's pattern covers only the files with one of the language's own extensions.
    const isByFolder = name.includes("/") && covers(patterns, folderOf(name));
    return covers(patterns, name) && (!isByFolder || byExtension === language);
  };
  return LANGUAGE_NAMES.find(claims) ?? byExtension;
}

function overlaid(lower: Settings, upper: Settings): Settings {
  const rules = [...Object.entries(lower.rules ?? {}), ...Object.entries(upper.rules ?? {})];
  return {
    target: upper.target ?? lower.target,
    format: { ...lower.format, ...upper.format },
    motion: { ...lower.motion, ...upper.motion },
    rules: Object.fromEntries(rules.map(([rule, severity]) => [rule.replaceAll("_", "-"), severity])),
    malloy: upper.malloy ?? lower.malloy,
  };
}

export function settingsOf(configuration: Configuration, name: string): Settings {
  const overrides = (configuration.overrides ?? []).filter(({ files }) => covers(files, name));
  return [configuration, ...overrides].reduce<Settings>(overlaid, {});
}

function unappliedSettings(configuration: Configuration): Skip[] {
  const messages = [];
  if (configuration.extends !== undefined) {
    messages.push(`\`extends\` was not applied: the playground reads only \`${CONFIGURATION_NAME}\`.`);
  }
  if (configuration.schema_hosts?.length) {
    messages.push("`schema_hosts` was not applied: the playground fetches no schemas.");
  }
  for (const language of Object.keys(configuration.languages ?? {})) {
    if (!LANGUAGE_NAMES.includes(language as Language)) {
      messages.push(`\`languages\` was not applied to \`${language}\`: there is no such language.`);
    }
  }
  return messages.map((message) => ({ message }));
}

/** In the data, such a node has its value under `=`. */
function hasValueBesideBlock(data: unknown): boolean {
  return data instanceof Object && ("=" in data || Object.values(data).some(hasValueBesideBlock));
}

function patternsOf({ exclude = [], overrides = [], languages = {}, stacks = {}, schemas = {} }: Configuration): string[] {
  return [
    ...exclude,
    ...overrides.flatMap(({ files }) => files),
    ...Object.values(languages).flat(),
    ...Object.values(stacks).flatMap(({ layers, each = "" }) => [...layers, each]),
    ...Object.keys(schemas),
  ];
}

/** Throws a `TypeError` for a mistake that the configuration's schema lets through. */
function checkSettings(configuration: Configuration): void {
  if (hasValueBesideBlock(configuration)) {
    throw new TypeError("a setting has both a value and a block");
  }
  const unclosed = patternsOf(configuration).find((pattern) => /\[[^\]]*$|\{[^}]*$/.test(pattern.replace(/\\.|\[[^\]]+\]/g, "")));
  if (unclosed !== undefined) {
    throw new TypeError(`the pattern \`${unclosed}\` has a bracket that is never closed`);
  }
  // The library refuses a wrong setting, also in an override that matches no file.
  for (const settings of [configuration, ...(configuration.overrides ?? [])]) {
    lint("", overlaid({}, settings));
  }
}

/** Like the command, the page checks nothing else while the configuration has a mistake. */
export function readConfiguration(file: File | undefined): Reading {
  if (!file) {
    return { configuration: {}, findings: [], skips: [] };
  }
  const layers = [{ path: file.name, text: file.text }, SCHEMA_LAYER];
  const refusal = `The other files were not checked: \`${file.name}\` has a mistake`;
  try {
    const configuration = evaluate(layers, { env: {} }) as Configuration;
    checkSettings(configuration);
    const findings = lint(file.text, { ...settingsOf(configuration, file.name), path: file.name });
    return { configuration, findings, skips: unappliedSettings(configuration) };
  } catch (error) {
    if (error instanceof MotlyError) {
      return { findings: error.findings, skips: [{ message: `${refusal}.` }] };
    }
    if (error instanceof TypeError) {
      return { findings: [], skips: [{ message: `${refusal}: ${error.message.replace(/^in the options, /, "")}` }] };
    }
    throw error;
  }
}
