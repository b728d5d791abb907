const vscode = require("vscode");
const { Server } = require("./server.cjs");
const { registerValues } = require("./values.cjs");

/** @type {Server | undefined} */
let activeServer;

/**
 * @param {vscode.ExtensionContext} context
 * @returns {Promise<void>}
 */
async function activate(context) {
  const server = (activeServer = new Server());
  const { workspace } = vscode;
  context.subscriptions.push(
    ...registerValues(server),
    vscode.commands.registerCommand("motly.restart", () => server.restart().then(() => void server.client())),
    workspace.onDidOpenTextDocument((document) => server.startFor(document)),
    workspace.onDidChangeTextDocument(({ document }) => server.startFor(document)),
    workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("motly") && server.restart()),
  );
  await Promise.all(workspace.textDocuments.map((document) => server.startFor(document)));
}

/** @returns {Promise<void>} */
async function deactivate() {
  await activeServer?.stop();
}

module.exports = { activate, deactivate };
