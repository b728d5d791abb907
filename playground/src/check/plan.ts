// Decides what is linted together, and with which options.

import type { Finding, Language, Options, Settings } from "motly-wasm";
import { folderOf } from "../paths.ts";
import { CONFIGURATION_NAME, type File, fileNamed } from "../project.ts";
import { type Configuration, isExcluded, languageOf, readConfiguration, settingsOf } from "./configuration.ts";
import { unfollowedImports } from "./imports.ts";
import { type Schemas, findSchemas } from "./schemas.ts";
import type { Skip } from "./skips.ts";
import { type Stack, findStacks } from "./stacks.ts";

/** The files that show which application reads the Malloy below them. */
const MANIFESTS = { publisher: "publisher.json", malloyyo: "malloyyo.json" } as const;

/** A stack, or a file that stands alone. */
export interface Unit extends Stack {
  language: Language;
  schemas: Schemas;
}

export interface Plan {
  files: File[];
  configuration: Configuration;
  isConfigurationSound: boolean;
  configurationFindings: Finding[];
  units: Unit[];
  skips: Skip[];
}

function baseName(name: string): string {
  return name.slice(folderOf(name).length);
}

function inferredApps(files: File[], name: string): (keyof typeof MANIFESTS)[] {
  const above = files.filter((file) => name.startsWith(folderOf(file.name))).map((file) => baseName(file.name));
  return (["publisher", "malloyyo"] as const).filter((app) => above.includes(MANIFESTS[app]));
}

/** The library's options for one file of a unit. */
export function optionsOf({ configuration, files }: Plan, unit: Unit, name: string): Options {
  const settings: Settings = settingsOf(configuration, name);
  if (unit.layers.some((layer) => String(settingsOf(configuration, layer.name).target) === "0.9")) {
    settings.target = "0.9";
  }
  const options: Options = { ...settings, ...unit.schemas.options, language: unit.language };
  if (unit.language === "malloy") {
    options.files = Object.fromEntries(files.map((file) => [file.name, file.text]));
    options.malloy = { apps: inferredApps(files, name), ...settings.malloy };
  }
  return options;
}

/** Why a file that is in no stack is not linted, unless it has served in another way. */
function skipOfUnlinted({ configuration, units }: Plan, name: string): Skip | undefined {
  const isSchema = units.some(({ schemas }) => [...schemas.names.values()].includes(name));
  if (isSchema || Object.values<string>(MANIFESTS).includes(baseName(name))) {
    return undefined;
  }
  const cause = isExcluded(configuration, name) ? "the configuration excludes it" : "its name stands for no language";
  return { message: `\`${name}\` was not checked: ${cause}.` };
}

export function makePlan(files: File[]): Plan {
  const { configuration, findings, skips } = readConfiguration(fileNamed(files, CONFIGURATION_NAME));
  const plan: Plan = {
    files,
    configuration: configuration ?? {},
    isConfigurationSound: configuration !== undefined,
    configurationFindings: findings,
    units: [],
    skips,
  };
  if (!configuration) {
    return plan;
  }
  const add = (stack: Stack, language: Language): void => {
    plan.units.push({ ...stack, language, schemas: findSchemas(configuration, files, stack, language, skips) });
  };

  const stacks = findStacks(configuration, files, skips);
  for (const stack of stacks) {
    add(stack, "motly");
  }
  const others = files.filter(({ name }) => name !== CONFIGURATION_NAME);
  const unlinted: File[] = [];
  for (const file of others.filter((it) => !stacks.some(({ layers }) => layers.includes(it)))) {
    const language = languageOf(configuration, file.name);
    if (!language || isExcluded(configuration, file.name)) {
      unlinted.push(file);
      continue;
    }
    add({ name: "", layers: [file] }, language);
    skips.push(...unfollowedImports(file, language, files));
  }
  skips.push(...unlinted.flatMap(({ name }) => skipOfUnlinted(plan, name) ?? []));
  for (const { name } of others.filter((file) => baseName(file.name) === CONFIGURATION_NAME)) {
    skips.push({ message: `\`${name}\` was not applied: the playground reads only the configuration at the top.` });
  }
  return plan;
}
