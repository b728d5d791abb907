// Texts that nest as deeply as they are asked to.

/** @typedef {import("../../packaging/wasm/js/index.js").Options} Options */

export const MAX_NESTING = 256;

/** @type {(open: string, core: string, close: string, depth: number) => string} */
export const nest = (open, core, close, depth) => open.repeat(depth) + core + close.repeat(depth);

/** @type {(count: number, line: (index: number) => string) => string} */
export const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");

/** @type {[NonNullable<Options["language"]>, (depth: number) => string][]} */
export const NESTINGS = [
  ["motly", (depth) => nest("a { ", "b = 1", " }", depth)],
  ["motly", (depth) => `a = ${nest("[", "1", "]", depth)}`],
  ["motly", (depth) => `${"a.".repeat(depth - 1)}a = 1`],
  ["malloy", (depth) => `# ${nest("a { ", "b=1", " }", depth)}\nrun: a -> b\n`],
  ["markdown", (depth) => `\`\`\`motly\na = ${nest("[", "1", "]", depth)}\n\`\`\`\n`],
  ["lacl", (depth) => `a := ${nest("(", "1", ")", depth)}\n`],
  ["moon", (depth) => `a: ${nest("[", "1", "]", depth)}\n`],
  ["motion", (depth) => nest("(f ", "1", ")", depth)],
  ["meld", (depth) => `@data a = ${nest("[", "1", "]", depth)}\n`],
];
