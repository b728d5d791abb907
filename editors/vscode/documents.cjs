// Which documents the server sees, and which of its features each one gets.

const vscode = require("vscode");

/**
 * Other schemes, such as that of Git's diff view, have no files around them.
 * @param {string} language
 */
function inLanguage(language) {
  return ["file", "untitled"].map((scheme) => ({ scheme, language }));
}

const motly = inLanguage("motly");
// Malloy's own extension opens `.malloynb` and `.malloysql` files as notebooks of this type.
// The client library reads `notebook`, and VS Code itself `notebookType`.
const malloyCells = [{ notebook: "malloy-notebook", notebookType: "malloy-notebook", language: "malloy" }];
const malloy = [...inLanguage("malloy"), { scheme: "file", pattern: "**/*.{malloy,malloynb,malloysql}" }, ...malloyCells];
const siblings = [{ scheme: "file", pattern: "**/*.{lacl,motion,meld}" }];
const markdown = [...inLanguage("markdown"), { scheme: "file", pattern: "**/*.md" }];
const served = [...motly, ...malloy, ...siblings, ...markdown];

/**
 * Features that VS Code takes from one extension only, or that would be offered in vain.
 * @returns {Record<string, typeof served>} The documents for each, by the name of its request.
 */
function narrowedFeatures() {
  const formatsMarkdown = vscode.workspace.getConfiguration("motly").get("formatMarkdown", false);
  const formatted = [...motly, ...siblings, ...(formatsMarkdown ? markdown : [])];
  const motlyOnly = "typeDefinition references rename documentHighlight documentSymbol foldingRange semanticTokens inlayHint";
  return {
    "textDocument/definition": [...motly, ...malloy],
    "textDocument/formatting": formatted,
    "textDocument/rangeFormatting": formatted,
    ...Object.fromEntries(motlyOnly.split(" ").map((name) => [`textDocument/${name}`, motly])),
  };
}

/**
 * @param {vscode.TextDocument} document
 * @returns {boolean}
 */
function needsServer(document) {
  if (vscode.languages.match(markdown, document) > 0) {
    return /\.meld\.md$/i.test(document.fileName) || /(```|~~~)[ \t]*(motly|malloy)/i.test(document.getText());
  }
  return vscode.languages.match(served, document) > 0;
}

module.exports = { narrowedFeatures, needsServer, served };
