// Tries the VS Code extension's grammar in the engine that VS Code uses.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

/**
 * @param {string} path
 * @returns {Buffer}
 */
function read(path) {
  return readFileSync(new URL(path, import.meta.url));
}

await oniguruma.loadWASM(read("node_modules/vscode-oniguruma/release/onig.wasm"));
const source = read("../../editors/vscode/syntaxes/motly.tmLanguage.json").toString();
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(source, "motly.json"),
});
const grammar = await registry.loadGrammar("source.motly");
assert(grammar);

const text = String.raw`#! schema=x
half = "typed
key.sub = bare  flag  -gone  n = -1.5  px = 3em
list = [word, @true, @2031-03-04, $^.a[0], { inner = "a\tb" }]  # note
sql = <<<
  >>> # content
>>>
last = @env.HOME`;

/** @type {Map<string, string>} */
const scopes = new Map();
let stack = textmate.INITIAL;
for (const line of text.split("\n")) {
  const result = grammar.tokenizeLine(line, stack);
  stack = result.ruleStack;
  for (const token of result.tokens) {
    scopes.set(line.slice(token.startIndex, token.endIndex).trim(), token.scopes.at(-1) ?? "");
  }
}

const expected = {
  "#! schema=x": "keyword.control.directive",
  "key.sub": "support.type.property-name",
  bare: "string.unquoted.bare",
  flag: "entity.other.attribute-name",
  "-gone": "keyword.control.deletion",
  "-1.5": "constant.numeric",
  "3em": "string.unquoted.bare",
  word: "string.unquoted.bare",
  "@true": "constant.language",
  "@2031-03-04": "constant.other.date",
  "$^.a[0]": "variable.other.reference",
  inner: "support.type.property-name",
  "\\t": "constant.character.escape",
  "# note": "comment.line.number-sign",
  ">>> # content": "string.unquoted.heredoc",
  last: "support.type.property-name",
  "@env.HOME": "variable.other.constant",
};
for (const [token, scope] of Object.entries(expected)) {
  assert.equal(scopes.get(token), `${scope}.motly`, token);
}
console.log("TextMate grammar: passed");
