// Runs the functions that the tests send, inside VS Code. It also plays another vendor's Markdown formatter.

const { rmSync } = require("node:fs");
const { createServer } = require("node:http");
const { json } = require("node:stream/consumers");
const vscode = require("vscode");

/** @returns {void} */
function activate() {
  vscode.languages.registerDocumentFormattingEditProvider("markdown", {
    provideDocumentFormattingEdits: () => [vscode.TextEdit.insert(new vscode.Position(0, 0), "Formatted. ")],
  });
  const socket = String(process.env.MOTLY_DRIVER_SOCKET);
  rmSync(socket, { force: true });
  createServer(async (request, response) => {
    try {
      const { source, values } = /** @type {{ source: string, values: unknown[] }} */ (await json(request));
      response.end(JSON.stringify({ result: await new Function(`return ${source}`)()(vscode, ...values) }));
    } catch (error) {
      response.end(JSON.stringify({ error: String(error) }));
    }
  }).listen(socket);
}

module.exports = { activate };
