export type Language = "motly" | "malloy" | "markdown" | "lacl" | "moon" | "motion" | "meld";
export type Severity = "error" | "warning";

/** The settings of `motly-config.motly` that name no files. They have the same names here. */
export interface Settings {
  /** Who reads the text. `"0.9"` also reports what the published loader reads differently. */
  target?: "spec" | "0.9";
  format?: {
    line_width?: number;
    indent?: number | "tab";
    trailing_comma?: boolean;
    line_ending?: "auto" | "lf" | "crlf";
  };
  rules?: Record<string, Severity | "off">;
  motion?: { parenthesisless?: boolean };
  malloy?: {
    /** The names of your own tags, or the name of one of the `schemas`. */
    tags?: readonly string[] | string;
    apps?: readonly ("publisher" | "malloyyo" | "dagster")[];
    /** Further routes that hold MOTLY, each perhaps with the name of one of the `schemas`. */
    routes?: Record<string, { schema?: string }>;
  };
}

export interface Options extends Settings {
  /** The default is `"motly"`. */
  language?: Language;
  /** What findings call the text. No file is read. */
  path?: string;
  /** The texts of a Malloy project's other files, by paths that start where `path` does. */
  files?: Record<string, string>;
  /** The text of a schema. It wins over the one that a directive names. */
  schema?: string;
  /** The texts of schemas, by the code, URL or path that a directive or a setting gives. */
  schemas?: Record<string, string>;
  /** How closely LACL must follow its schema. The default is `"strict"`. */
  schema_mode?: "strict" | "tolerant" | "lax";
  /** Is told of each schema that could not be applied. The default writes to `console.warn`. */
  on_warning?: (message: string) => void;
}

export interface FixOptions extends Options {
  /** Also apply the fixes that guess at what was meant. */
  unsafe_fixes?: boolean;
}

export interface EvaluateOptions extends Options {
  /** The variables that `@env` values read. Without it, they stay `{ env: "NAME" }`, and pass as any string. */
  env?: Record<string, string | undefined>;
}

export interface Position {
  /** From 1. */
  line: number;
  /** From 1, in characters. */
  column: number;
  /** From 0, in UTF-16 code units, as `String.prototype.slice` counts. */
  offset: number;
}

export interface Range {
  start: Position;
  /** Just after the last character. */
  end: Position;
}

export interface Fix {
  message: string;
  applicability: "safe" | "unsafe";
  edits: (Range & { content: string })[];
}

export interface Finding extends Range {
  /** The text that it lies in, which can be a schema or another layer. */
  path: string;
  rule: string;
  severity: Severity;
  message: string;
  help: string | null;
  related: (Range & { path: string; message: string })[];
  fix: Fix | null;
}

export interface Fixed {
  text: string;
  /** How many fixes were applied. */
  applied: number;
  /** What is left, with positions in the new text. */
  findings: Finding[];
}

export interface Layer {
  /** What findings call this layer. */
  path: string;
  text: string;
}

export type Data = null | boolean | number | string | Data[] | { [key: string]: Data };

export interface Explanation {
  /** Such as `servers[0].host`. */
  key: string;
  /** The statements that touched it, in order. */
  steps: (Range & { message: string })[];
  /** Its final value, or what a Malloy tag means. */
  summary: string[];
}

export interface Highlight {
  /** In UTF-16 code units. */
  start: number;
  end: number;
  /** The name of a capture in the highlight query, such as `string.escape`. */
  name: string;
}

/** A text was refused. A mistake in the options is a `TypeError` instead. */
export class MotlyError extends Error {
  constructor(findings: Finding[]);
  /** Never empty. */
  findings: Finding[];
}

/**
 * In a browser, loads the module, by default from beside this script. Under Node it does nothing.
 * `source` can be a URL, a `Response`, the bytes, or a `WebAssembly.Module`.
 */
export function init(source?: string | object): Promise<void>;

/**
 * The text in the canonical layout.
 *
 * @throws {MotlyError} If it does not parse.
 */
export function format(text: string, options?: Options): string;

/** The findings that no comment suppresses, in reading order. A syntax error is one of them. */
export function lint(text: string, options?: Options): Finding[];

/** Applies the safe fixes until none is left. */
export function fix(text: string, options?: FixOptions): Fixed;

/**
 * The data of a MOTLY, LACL or Moon text, or of MOTLY layers with the lowest first.
 *
 * The data, with the values from `env`, is checked against `schema`, or else against the schema that
 * a `#!` line names. If `schemas` lacks that one, the data comes unchecked and `on_warning` is told.
 *
 * @throws {MotlyError} If it has no value, or its value breaks the schema.
 */
export function evaluate(textOrLayers: string | readonly (string | Layer)[], options?: EvaluateOptions): Data;

/**
 * Explains the MOTLY key or Malloy tag at an offset, if there is one.
 *
 * @throws {MotlyError} If a MOTLY text does not parse.
 */
export function why(text: string, offset: number, options?: Options): Explanation | null;

/** What the grammar's highlight query captures, in order. One capture can lie inside another. */
export function highlight(text: string, options?: Options): Highlight[];
