// Shows the evaluated value of a file or stack, as a read-only document that follows the edits.

const { basename } = require("node:path");
const vscode = require("vscode");

const scheme = "motly-value";

/**
 * @param {import("./server.cjs").Server} server
 * @param {vscode.Uri} file
 * @returns {Promise<{ stack?: string } | undefined>} Nothing if the user cancels.
 */
async function chooseStack(server, file) {
  const client = await server.client();
  if (!client) {
    return undefined;
  }
  /** @type {string[] | null} */
  const stacks = await client.sendRequest("motly/stacks", { textDocument: { uri: file.toString() } });
  if (!stacks?.length) {
    return {};
  }
  const choices = [...stacks.map((stack) => ({ label: stack, description: "stack", stack })), { label: "This file alone" }];
  const choice = await vscode.window.showQuickPick(choices, { placeHolder: "Show the value of" });
  return choice && ("stack" in choice ? { stack: choice.stack } : {});
}

/**
 * @param {import("./server.cjs").Server} server
 * @returns {Promise<void>}
 */
async function showValue(server) {
  const document = vscode.window.activeTextEditor?.document;
  if (document?.languageId !== "motly") {
    vscode.window.showInformationMessage("Open a MOTLY file first.");
    return;
  }
  const choice = await chooseStack(server, document.uri);
  if (choice) {
    const query = JSON.stringify({ textDocument: { uri: document.uri.toString() }, ...choice });
    const uri = vscode.Uri.from({ scheme, path: `/${choice.stack ?? basename(document.fileName)}.jsonc`, query });
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }
}

/**
 * @param {import("./server.cjs").Server} server
 * @param {vscode.Uri} uri Its query holds the parameters of the request.
 * @returns {Promise<string>}
 */
async function contentOf(server, uri) {
  try {
    /** @type {string | null | undefined} */
    const value = await (await server.client())?.sendRequest("motly/evaluate", JSON.parse(uri.query));
    return value ?? "// The file is no longer open in motly.\n";
  } catch (error) {
    return `// ${error instanceof Error ? error.message : error}\n`;
  }
}

/**
 * @param {import("./server.cjs").Server} server
 * @returns {vscode.Disposable[]}
 */
function registerValues(server) {
  /** @type {vscode.EventEmitter<vscode.Uri>} */
  const changes = new vscode.EventEmitter();
  const provider = { onDidChange: changes.event, provideTextDocumentContent: contentOf.bind(null, server) };
  return [
    changes,
    vscode.workspace.registerTextDocumentContentProvider(scheme, provider),
    vscode.commands.registerCommand("motly.showValue", () => showValue(server)),
    // The server publishes diagnostics whenever it has taken in a change, in a buffer or on disk.
    vscode.languages.onDidChangeDiagnostics(({ uris }) => {
      if (uris.some((uri) => uri.scheme !== scheme)) {
        vscode.workspace.textDocuments.filter(({ uri }) => uri.scheme === scheme).forEach(({ uri }) => changes.fire(uri));
      }
    }),
  ];
}

module.exports = { registerValues };
