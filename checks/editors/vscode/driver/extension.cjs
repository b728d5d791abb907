// Runs the functions that the tests send, inside VS Code. It also plays another vendor's Markdown formatter,
// and Malloy's extension, with its type of notebook.

const { rmSync } = require("node:fs");
const { createServer } = require("node:http");
const { json } = require("node:stream/consumers");
const vscode = require("vscode");

/** @type {vscode.NotebookSerializer} */
const malloyNotebooks = {
  deserializeNotebook(bytes) {
    const cells = Buffer.from(bytes).toString().split(/^>>>/m).slice(1).map((cell) => {
      const [header, ...lines] = cell.trimEnd().split("\n");
      const kind = header === "markdown" ? vscode.NotebookCellKind.Markup : vscode.NotebookCellKind.Code;
      return new vscode.NotebookCellData(kind, lines.join("\n"), header.startsWith("sql") ? "malloy-sql" : header);
    });
    return new vscode.NotebookData(cells);
  },
  serializeNotebook: ({ cells }) => Buffer.from(cells.map((cell) => `>>>${cell.languageId.replace("malloy-", "")}\n${cell.value}\n`).join("")),
};

/** @returns {void} */
function activate() {
  vscode.workspace.registerNotebookSerializer("malloy-notebook", malloyNotebooks);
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
