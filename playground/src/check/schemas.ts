// Finds, among the files, the schemas that a stack or a file asks for.

import type { Language, Options } from "motly-wasm";
import { folderOf, resolve } from "../paths.ts";
import { type File, fileNamed } from "../project.ts";
import { type Configuration, covers } from "./configuration.ts";
import { type Skip, lacking } from "./skips.ts";
import type { Stack } from "./stacks.ts";

const BUILT_IN_CODES = ["motly-schema", "motly-config"];
/** What the library's findings call its `schema` option. A file cannot have this name. */
const IMPOSED = "schema";

/** A schema that is asked for, with what the library calls it. */
interface Request {
  key: string;
  name: string;
}

export interface Schemas {
  options: Pick<Options, "schema" | "schemas">;
  /** The name of each schema's file, by the path that findings give it. */
  names: Map<string, string>;
}

function directiveValue({ text }: File, key: "url" | "schema"): string | undefined {
  const line = /^\uFEFF?#!(?!\s*\/)(.*)/.exec(text)?.[1] ?? "";
  const settings = line.matchAll(/(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s,]+))/g);
  const setting = [...settings].find(([, name]) => name === key);
  return setting?.slice(2).find((value) => value !== undefined);
}

function mapped({ schemas = {} }: Configuration, key: string | undefined): Request | undefined {
  return key !== undefined && Object.hasOwn(schemas, key) ? { key, name: resolve(schemas[key]) } : undefined;
}

function byPattern({ schemas = {} }: Configuration, file: File): Request | undefined {
  const patterns = Object.entries(schemas).filter(([key]) => !key.includes("://") && /[*?[/.]/.test(key));
  const name = patterns.findLast(([pattern]) => covers([pattern], file.name))?.[1];
  // A schema that is meant for a whole folder is not meant for itself.
  return name === undefined || resolve(name) === file.name ? undefined : { key: IMPOSED, name: resolve(name) };
}

/** The topmost layer that asks for a schema decides, in the order of docs/schemas.md. */
function requestsOfLayers(configuration: Configuration, layers: File[], skips: Skip[]): Request[] {
  for (const layer of layers.toReversed()) {
    const [url, code] = [directiveValue(layer, "url"), directiveValue(layer, "schema")];
    const byUrl = url ? { key: url, name: resolve(url, folderOf(layer.name)) } : undefined;
    const byPath = url?.includes("://") ? undefined : byUrl;
    const named = mapped(configuration, url) ?? byPath ?? mapped(configuration, code);
    if (!named && code !== undefined && BUILT_IN_CODES.includes(code)) {
      return [];
    }
    const request = named ?? byPattern(configuration, layer) ?? byUrl;
    if (request) {
      return [request];
    }
    if (code !== undefined) {
      const cause = `the configuration's \`schemas\` has no \`${code}\``;
      skips.push({ message: `\`${layer.name}\` was not checked against its schema: ${cause}.` });
      return [];
    }
  }
  return [];
}

/** Each MOTLY block of a Markdown file can start with its own `#!` line. */
function requestsOfBlocks(configuration: Configuration, { name, text }: File, skips: Skip[]): Request[] {
  const lines = [...text.matchAll(/(?:```|~~~)[ \t]*motly[ \t]*\r?\n[ \t>]*(#!.*)/g)].map(([, line]) => line);
  return lines.flatMap((line) => requestsOfLayers(configuration, [{ name, text: line }], skips)).filter(({ key }) => key !== IMPOSED);
}

function requestsOfTags({ malloy }: Configuration): Request[] {
  const routes = Object.values(malloy?.routes ?? {});
  const paths = [malloy?.tags, ...routes.map((route) => route.schema)];
  return paths.filter((path) => typeof path === "string").map((key) => ({ key, name: resolve(key) }));
}

function requestsOf(configuration: Configuration, stack: Stack, language: Language, skips: Skip[]): Request[] {
  if (stack.schema !== undefined) {
    return [{ key: IMPOSED, name: stack.schema }];
  }
  if (language === "motly") {
    return requestsOfLayers(configuration, stack.layers, skips);
  }
  const request = byPattern(configuration, stack.layers[0]);
  if (language === "lacl") {
    return request ? [request] : [];
  }
  if (request) {
    skips.push({ message: `\`${request.name}\` was not applied to \`${stack.layers[0].name}\`, whose language takes no schema.` });
  }
  if (language === "markdown") {
    return [...requestsOfBlocks(configuration, stack.layers[0], skips), ...requestsOfTags(configuration)];
  }
  return language === "malloy" ? requestsOfTags(configuration) : [];
}

export function findSchemas(configuration: Configuration, files: File[], stack: Stack, language: Language, skips: Skip[]): Schemas {
  const subject = stack.name === "" ? `\`${stack.layers[0].name}\`` : `The stack \`${stack.name}\``;
  const found: Schemas = { options: {}, names: new Map() };
  for (const { key, name } of requestsOf(configuration, stack, language, skips)) {
    const file = fileNamed(files, name);
    if (!file) {
      skips.push(lacking(name, `${subject} was not checked against its schema`));
      continue;
    }
    found.names.set(key, name);
    if (key === IMPOSED && (language === "motly" || language === "lacl")) {
      found.options.schema = file.text;
    } else {
      found.options.schemas = { ...found.options.schemas, [key]: file.text };
    }
  }
  return found;
}
