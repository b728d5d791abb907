const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @returns {Promise<void>} */
async function activate() {
  const command = vscode.workspace.getConfiguration("motly").get("path", "motly");
  const documentSelector = [
    { language: "motly" },
    { scheme: "file", pattern: "**/*.{malloy,malloynb,malloysql,md,lacl,motion,meld}" },
  ];
  client = new LanguageClient("motly", "MOTLY", { command, args: ["lsp"] }, { documentSelector });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot run "${command}". Install motly, or set motly.path.`);
  }
}

/** @returns {Promise<void>} */
async function deactivate() {
  if (client?.isRunning()) {
    await client.stop();
  }
}

module.exports = { activate, deactivate };
