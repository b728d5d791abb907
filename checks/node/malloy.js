// Reads a JSON array of Malloy texts from standard input. For each, prints the lines on which
// Malloy's own lexer starts an annotation.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

const require = createRequire(import.meta.url);
const { CharStreams } = require("antlr4ts");
// The package does not export its lexer.
const lexerPath = new URL("node_modules/@malloydata/malloy/dist/lang/lib/Malloy/MalloyLexer.js", import.meta.url);
const { MalloyLexer } = require(fileURLToPath(lexerPath));

/**
 * @param {string} text
 * @returns {number[] | null} Null for a `}` that closes nothing, on which the lexer throws.
 */
function annotationLines(text) {
  const lexer = new MalloyLexer(CharStreams.fromString(text));
  lexer.removeErrorListeners();
  /** @type {import("antlr4ts").Token[]} */
  let tokens;
  try {
    tokens = lexer.getAllTokens();
  } catch (error) {
    if (error instanceof Error && error.message === "EmptyStackException") {
      return null;
    }
    throw error;
  }
  const starts = tokens.filter((token) => /ANNOTATION(_BEGIN)?$/.test(lexer.vocabulary.getSymbolicName(token.type)));
  return starts.map((token) => token.line);
}

/** @type {string[]} */
const texts = JSON.parse(readFileSync(0, "utf8"));
process.stdout.write(JSON.stringify(texts.map(annotationLines)));
