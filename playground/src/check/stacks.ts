// Finds the layers of the configuration's stacks among the files.

import picomatch from "picomatch/posix";
import { resolve } from "../paths.ts";
import { CONFIGURATION_NAME, type File, fileNamed } from "../project.ts";
import { type Configuration, languageOf } from "./configuration.ts";
import { type Skip, lacking } from "./skips.ts";

export interface Stack {
  /** Empty for a file that stands alone. */
  name: string;
  /** The lowest first. Never empty. */
  layers: File[];
  /** The name of the schema that the configuration gives it. */
  schema?: string;
}

type Definition = NonNullable<Configuration["stacks"]>[string];

function isPattern(path: string): boolean {
  return /[*?[{]/.test(path);
}

function matches(pattern: string, files: File[]): File[] {
  const isMatch = picomatch(resolve(pattern) || ".", { nonegate: true, noextglob: true });
  return files.filter(({ name }) => isMatch(name)).sort((one, other) => (one.name < other.name ? -1 : 1));
}

/** A file's name without its extension, and with its folders if another of the files needs them. */
function shortName(file: File, all: File[]): string {
  const withFolders = ({ name }: File): string => name.replace(/\.[^./]+$/, "");
  const alone = (it: File): string => withFolders(it).replace(/.*\//, "");
  return new Set(all.map(alone)).size === all.length ? alone(file) : withFolders(file);
}

function expand(name: string, definition: Definition, files: File[], skips: Skip[]): Stack[] {
  const unchecked = `The stack \`${name}\` was not checked`;
  const schema = definition.schema === undefined ? undefined : resolve(definition.schema);
  const listed = definition.layers.filter((path) => !isPattern(path)).map((path) => resolve(path));
  const missing = listed.filter((path) => !fileNamed(files, path));
  if (missing.length > 0) {
    skips.push(...missing.map((path) => lacking(path, unchecked)));
    return [];
  }
  const unlisted = files.filter((file) => ![...listed, schema, CONFIGURATION_NAME].includes(file.name));
  const filesAt = (path: string): File[] =>
    isPattern(path) ? matches(path, unlisted) : files.filter((file) => file.name === resolve(path));
  const layers = [...new Set(definition.layers.flatMap(filesAt))];
  if (definition.each === undefined) {
    if (layers.length === 0) {
      skips.push({ message: `${unchecked}: it has no layer.` });
      return [];
    }
    return [{ name, layers, schema }];
  }
  const tops = matches(definition.each, unlisted);
  if (tops.length === 0) {
    skips.push({ message: `${unchecked}: no file matches \`${definition.each}\`.` });
  }
  return tops.map((top) => ({
    name: `${name}/${shortName(top, tops)}`,
    layers: [...layers.filter((layer) => layer !== top), top],
    schema,
  }));
}

export function findStacks(configuration: Configuration, files: File[], skips: Skip[]): Stack[] {
  const definitions = Object.entries(configuration.stacks ?? {});
  const stacks: Stack[] = [];
  for (const stack of definitions.flatMap(([name, definition]) => expand(name, definition, files, skips))) {
    const stranger = stack.layers.find(({ name }) => languageOf(configuration, name) !== "motly");
    if (stranger) {
      skips.push({ message: `The stack \`${stack.name}\` was not checked: \`${stranger.name}\` is not MOTLY.` });
    } else {
      stacks.push(stack);
    }
  }
  return stacks;
}
