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
  /** What findings call the text. No file is read. For `why` with layers, the layer that the offset is in. */
  path?: string;
  /** The texts of a Malloy project's other files, by paths that start where `path` does. */
  files?: Record<string, string>;
  /** The text of a schema. It wins over the one that a directive names. */
  schema?: string;
  /** The texts of schemas, by the code, URL or path that a directive or a setting gives. */
  schemas?: Record<string, string>;
  /** How closely LACL must follow its schema. The default is `"strict"`. */
  schema_mode?: "strict" | "tolerant" | "lax";
  /** Is told of each schema that could not be applied, and of each of `paths` that `diff` cannot find. The default writes to `console.warn`. */
  on_warning?: (message: string) => void;
}

export interface FixOptions extends Options {
  /** Also apply the fixes that guess at what was meant. */
  unsafe_fixes?: boolean;
}

export interface EvaluateOptions extends Options {
  /** The variables that `@env` values read. Without it, they stay `{ env: "NAME" }`, and pass as any string. */
  env?: Record<string, string | undefined>;
  /** `"tree"` gives MOTLY as the published loader's nodes, with links left as they are. The default is `"data"`. */
  shape?: "data" | "tree";
  /** Give each date as a `Date`, and not as its text. */
  dates?: boolean;
}

export interface DiffOptions extends Options {
  /** Compare only these nodes, such as `servers[0].host`. */
  paths?: readonly string[];
  /** Say which paths changed, but give no value and quote no text. */
  hide_values?: boolean;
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
  /** Its edits are to the text that `path` names. */
  fix: Fix | null;
  /** Which of its two arguments `diff` has refused. */
  side?: "old" | "new";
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

/** One text, or MOTLY layers with the lowest first. */
export type TextOrLayers = string | readonly (string | Layer)[];

export type Data = null | boolean | number | string | Data[] | { [key: string]: Data };

export type DataWithDates = null | boolean | number | string | Date | DataWithDates[] | { [key: string]: DataWithDates };

/** A node in the published loader's shape. A link has `linkTo` and `linkUps` in place of `eq`. */
export interface TreeNode<DateValue = { $date: string }> {
  eq?: string | number | boolean | DateValue | { env: string } | TreeNode<DateValue>[];
  properties?: Record<string, TreeNode<DateValue>>;
  linkTo?: (string | number)[];
  /** The number of `^`s in the link. */
  linkUps?: number;
}

/** A statement that has a part in a change. */
export interface Mention {
  role: "value" | "removal" | "clone" | "link" | "former";
  /** The path of its text or layer. */
  file: string;
  line: number;
  column: number;
  /** The start of its text, or `null` under `hide_values`. */
  statement: string | null;
}

export interface Cause extends Mention {
  /** `"old"` if the statement caused the change by going away. */
  side: "old" | "new";
  /** The other statements on the way from the value to the changed path. */
  via: Mention[];
}

/** An item of `motly diff --output-format json`. */
export interface Change {
  kind: "added" | "removed" | "changed" | "moved";
  /** Such as `servers[0].host`. */
  path: string;
  /** Where it was, if that was elsewhere. */
  old_path?: string;
  /** `null` where there is no value, and under `hide_values`. */
  old: Data;
  new: Data;
  /** Empty, since only a configuration names stacks. */
  stacks: string[];
  /** The path of the new text, or of its top layer. */
  files: string[];
  causes: Cause[];
}

export interface Explanation {
  /** Such as `servers[0].host`. */
  key: string;
  /** The statements that touched it, in order. */
  steps: (Range & { path: string; message: string })[];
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

/**
 * The findings that no comment suppresses, in reading order. A syntax error is one of them.
 * Layers are checked together, as by `motly lint --layers`.
 */
export function lint(textOrLayers: TextOrLayers, options?: Options): Finding[];

/** Applies the safe fixes until none is left. */
export function fix(text: string, options?: FixOptions): Fixed;

/**
 * The data of a MOTLY, LACL or Moon text, or of MOTLY layers with the lowest first.
 *
 * The data, with the values from `env`, is checked against `schema`, or else against the schema that
 * a `#!` line names. If `schemas` lacks that one, the data comes unchecked and `on_warning` is told.
 *
 * In `evaluate<Config>(…)`, the type is taken on trust. Only a schema checks the data.
 *
 * @throws {MotlyError} If it has no value, or its value breaks the schema.
 */
export function evaluate<T = Data>(textOrLayers: TextOrLayers, options?: EvaluateOptions & { shape?: "data"; dates?: false }): T;
/** The data, with each date as a `Date`. */
export function evaluate<T = DataWithDates>(textOrLayers: TextOrLayers, options: EvaluateOptions & { shape?: "data"; dates: true }): T;
/** The published loader's tree, with each date as a `Date`. */
export function evaluate<T = TreeNode<Date>>(textOrLayers: TextOrLayers, options: EvaluateOptions & { shape: "tree"; dates: true }): T;
/** The tree that `motly eval --to tree` prints. */
export function evaluate<T = TreeNode>(textOrLayers: TextOrLayers, options: EvaluateOptions & { shape: "tree"; dates?: false }): T;
/** With options whose `shape` and `dates` the compiler cannot see. If you set either, name the type. */
export function evaluate<T = Data>(textOrLayers: TextOrLayers, options?: EvaluateOptions): T;
// `ReturnType<typeof evaluate>` reads the last signature, and would be `unknown` for a generic one.
export function evaluate(textOrLayers: TextOrLayers, options?: EvaluateOptions): Data;

/**
 * What has changed in the data of MOTLY, LACL or Moon, or in the tags of Malloy, and which statements did it.
 *
 * @throws {MotlyError} If a side has no value.
 */
export function diff(before: TextOrLayers, after: TextOrLayers, options?: DiffOptions): Change[];

/**
 * Explains the MOTLY key or Malloy tag at an offset, if there is one. With layers, the offset is in
 * the top one, unless the `path` option names another.
 *
 * @throws {MotlyError} If a MOTLY text does not parse.
 */
export function why(textOrLayers: TextOrLayers, offset: number, options?: Options): Explanation | null;

/** What the grammar's highlight query captures, in order. One capture can lie inside another. */
export function highlight(text: string, options?: Options): Highlight[];
