// The packed extension, in a real VS Code. The tests share one window, and run in order.
// MOTLY_VSIX and MOTLY_BINARY are the input. With MOTLY_SCREENSHOT, the manual's picture is written there.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { eventually, openWorkbench, write } from "./workbench.js";

const { MOTLY_VSIX: vsix, MOTLY_BINARY: binary, MOTLY_SCREENSHOT: screenshot } = process.env;
assert(vsix && binary, "set MOTLY_VSIX and MOTLY_BINARY");
const home = mkdtempSync(join(tmpdir(), "motly-vscode-"));
const folder = join(home, "shop");

let fetches = 0;
const schemaHost = createServer((_, response) => {
  fetches += 1;
  response.end("OPTIONAL { port = integer }");
});
await once(schemaHost.listen(0, "127.0.0.1").unref(), "listening");
const { port } = /** @type {import("node:net").AddressInfo} */ (schemaHost.address());

/** @type {(name: string) => string} */
const wrapper = (name) => `#!/bin/sh\necho ${name} >> ${home}/runs\nexec ${binary} "$@"\n`;
/** The wrappers that have been run, in order. */
const runs = () => readFileSync(join(home, "runs"), "utf8").split("\n").slice(0, -1);
const npmPackage = `node_modules/motly-${process.platform}-${process.arch}`;

const files = {
  "../runs": "",
  "../bin/motly": wrapper("home"),
  ".venv/bin/motly": wrapper("venv"),
  "tools/motly": wrapper("tools"),
  "node_modules/motly/package.json": "{}",
  [`${npmPackage}/motly`]: wrapper("npm"),
  "motly-config.motly": 'schema_hosts = ["127.0.0.1"]\nstacks.live.layers = ["base.motly", "live.motly"]\n',
  "base.motly": "port = 80\nlisten = $port\n",
  "live.motly": "port = 443\n",
  "marked/motly-config.motly": 'stacks.app.layers = ["utf8.motly", "utf16.motly", "top.motly"]\n',
  "marked/utf8.motly": "\uFEFFport = 2000\r\n",
  "marked/top.motly": "port = true\n",
  "typed/motly-config.motly": 'stacks.app { layers = ["base.motly", "top.motly"]  schema = "s.motly" }\n',
  "typed/s.motly": "OPTIONAL { size = any  alias = any  other = any }\n",
  "typed/base.motly": "size = true\nother = 1\n",
  "typed/top.motly": "alias = $other\n",
  "dos/motly-config.motly": "format.line_ending = crlf\n",
  "dos/a.motly": "a=1\n",
  "remote.motly": `#! url="http://127.0.0.1:${port}/s"\nprot = true\n`,
  "untidy.motly": "a=true",
  "typed.motly": '#! url="app.schema.motly"\n',
  "plain.md": "No configuration here.\n",
  "fenced.md": "Prose.\n\n```motly\nfenced=true  # remark\n```\n\nAfterwards\n",
  "tags.malloy": "# shape_mape\nview: b\n",
  "books/loans.malloy": "source: loans is duckdb.table('l.csv') extend {\n  view: per_branch is { group_by: branch; aggregate: n is count() }\n}\n",
  "books/book.malloynb": '>>>malloy\nimport "loans.malloy"\n>>>markdown\n# Loans\n>>>malloy\n// Chart\n# bar_chart { x=brnch }\nrun: loans -> per_branch\n',
  "books/mixed.malloysql": ">>>sql connection:duckdb\nselect 1 # shape_mape\n>>>malloy\n# shape_mape\nview: b\n",
  "app.schema.motly": `#! schema=motly-schema
TYPES.Server.OPTIONAL {
  host = string
  port = integer { DESCRIPTION = "The port to listen on."  DEFAULT = 8080 }
  level { VALUE = string { ENUM = [debug, quiet] } }
  \`max-age\` = integer
  tls = boolean
}
OPTIONAL { domain = string  defaults = Server  web = Server }
`,
  "app.motly": `#! url="app.schema.motly"

domain = "shop.example"

defaults {
  port = 8080
  level = debug
}

web := $defaults {
  host = $domain
  port = 443
  levle = quiet
  tls = @true
}
`,
};
Object.entries(files).forEach(([name, text]) => write(join(folder, name), text));
for (const command of ["init", "add app.motly", "-c user.name=test -c user.email=test@example.com commit -m Start"]) {
  execFileSync("git", command.split(" "), { cwd: folder, stdio: "pipe" });
}

const { close, inside, page, version } = await openWorkbench({ home, folder, vsix, userSettings: { "motly.path": "~/missing" } });
console.log(`VS Code ${version}`);
after(async () => {
  await close();
  process.on("exit", () => rmSync(home, { recursive: true, force: true, maxRetries: 10 }));
});

/** @type {(name: string) => Promise<void>} */
const open = (name) => inside(async (vscode, path) => void (await vscode.window.showTextDocument(vscode.Uri.file(path), { preview: false, viewColumn: 1 })), join(folder, name));
/** @type {(name: string) => Promise<void>} */
const run = (name) => inside(async (vscode, name) => void (await vscode.commands.executeCommand(name)), name);
/** @type {(name: string, value: unknown) => Promise<void>} */
const set = (name, value) => inside(async (vscode, name, value) => vscode.workspace.getConfiguration().update(name, value ?? undefined, true), name, value);
/** @type {() => Promise<string | undefined>} */
const activeText = () => inside((vscode) => vscode.window.activeTextEditor?.document.getText());
/** @type {(selector: string) => Promise<string[]>} */
const shown = async (selector) => (await page.locator(selector).allTextContents()).map((text) => text.replaceAll("\u00a0", " "));

/**
 * Waits until the active document has the findings of exactly these rules.
 * @param {string[]} rules
 * @returns {Promise<void>}
 */
function expectFindings(...rules) {
  const found = () => inside((vscode) => vscode.window.activeTextEditor && vscode.languages.getDiagnostics(vscode.window.activeTextEditor.document.uri).map(({ code }) => code).sort());
  return eventually(async () => assert.deepEqual(await found(), rules));
}

/**
 * Waits for the restart that runs this wrapper.
 * @param {string} name
 * @returns {Promise<void>}
 */
async function expectProgram(name) {
  await eventually(() => assert.equal(runs().at(-1), name));
  await expectFindings("bare-boolean", "unknown-property");
}

/** @returns {Promise<string[]>} The messages about motly so far. */
async function messages() {
  // Messages arrive in order, so this one shows that no earlier one is on its way.
  const marker = `Marker ${Date.now()}`;
  await inside((vscode, marker) => void vscode.window.showErrorMessage(marker), marker);
  await run("notifications.showList");
  const selector = ".notifications-center .notification-list-item-message";
  await eventually(async () => assert((await shown(selector)).includes(marker)));
  const texts = await shown(selector);
  await run("notifications.hideList");
  return texts.filter((text) => /motly/i.test(text));
}

/**
 * @param {string} name
 * @returns {Promise<string>} The file after a change and a save.
 */
async function editAndSave(name) {
  await inside(async (vscode) => void (await vscode.window.activeTextEditor?.edit((edit) => edit.insert(new vscode.Position(0, 0), " "))));
  await run("workbench.action.files.save");
  return readFileSync(join(folder, name), "utf8");
}

test("a missing program gives one message, and none for plain Markdown", async () => {
  await open("plain.md");
  await eventually(async () => assert(await inside((vscode) => vscode.extensions.getExtension("motly.motly")?.isActive)));
  assert.deepEqual(await messages(), []);
  await open("untidy.motly");
  await open("remote.motly");
  assert.deepEqual(await messages(), ['Cannot find motly. motly.path is "~/missing", where there is no program.']);
  await run("notifications.clearAll");
});

test("an untrusted folder gets the extension's own program, and nothing is fetched", async () => {
  assert.equal(await inside((vscode) => vscode.workspace.isTrusted), false);
  await set("motly.path", "${workspaceFolder}/tools/motly");
  await expectFindings("bare-boolean", "incomplete-check");
  await set("motly.path", null);
  await run("motly.restart");
  await open("untidy.motly");
  await expectFindings("bare-boolean");
  assert.deepEqual({ fetches, runs: runs() }, { fetches: 0, runs: [] });
});

test("a trusted folder gets its own program, and its schemas", async () => {
  await run("workbench.trust.manage");
  await page.getByRole("button", { name: /^Trust(,|$)/ }).first().click();
  await eventually(async () => assert(await inside((vscode) => vscode.workspace.isTrusted)));
  await eventually(() => open("remote.motly"));
  await expectProgram("npm");
  assert.equal(fetches, 1);
});

test("a restart looks for the program again", async () => {
  rmSync(join(folder, "node_modules"), { recursive: true });
  await run("motly.restart");
  await expectProgram("venv");
});

test("motly.path expands ~ and ${workspaceFolder}", async () => {
  await set("motly.path", "~/bin/motly");
  await expectProgram("home");
  await set("motly.path", "${workspaceFolder}/tools/motly");
  await expectProgram("tools");
});

test("a save formats", async () => {
  await open("untidy.motly");
  await expectFindings("bare-boolean");
  assert.equal(await editAndSave("untidy.motly"), "a = true\n");
});

test("a fence is checked and highlighted, and another formatter keeps Markdown", async () => {
  await open("fenced.md");
  await expectFindings("bare-boolean");
  /** @type {(text: string) => Promise<string | undefined>} */
  const colourOf = async (text) => /mtk\d+/.exec((await page.locator(".view-line span span", { hasText: text }).last().getAttribute("class")) ?? "")?.[0];
  await eventually(async () => {
    const [key, comment, before, after] = await Promise.all(["fenced", "remark", "Prose", "Afterwards"].map(colourOf));
    assert.equal(new Set([key, comment, before]).size, 3);
    assert.equal(after, before);
  });
  assert.equal(await editAndSave("fenced.md"), `Formatted.  ${files["fenced.md"]}`);
});

test("Markdown is formatted when that is asked for", async () => {
  await set("[markdown]", { "editor.defaultFormatter": "motly.motly" });
  await set("motly.formatMarkdown", true);
  await eventually(async () => assert.match(await editAndSave("fenced.md"), /fenced = true/));
});

test("Malloy is checked, and has no formatter", async () => {
  await open("tags.malloy");
  await expectFindings("misspelt-tag");
  await inside((vscode) => void vscode.commands.executeCommand("editor.action.formatDocument.none"));
  await page.getByText(/There is no formatter for .malloy. files/).first().waitFor();
  await page.keyboard.press("Escape");
  await run("notifications.clearAll");
});

test("an untitled buffer is served, and Git's old version is not", async () => {
  write(join(folder, "app.motly"), `${files["app.motly"]}# Changed\n`);
  await open("app.motly");
  await eventually(async () => {
    await run("git.refresh");
    await run("git.openChange");
    assert(await inside((vscode) => vscode.workspace.textDocuments.some(({ uri, languageId }) => uri.scheme === "git" && languageId === "motly")));
  });
  // The server takes documents in order, so it would have judged Git's by the time it judges this one.
  await inside(async (vscode) => void (await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: "motly", content: "a = true" }))));
  await expectFindings("bare-boolean");
  const schemes = await inside((vscode) => vscode.languages.getDiagnostics().flatMap(([uri, found]) => found.map(() => uri.scheme)));
  assert.deepEqual([...new Set(schemes)].sort(), ["file", "untitled"]);
  await run("workbench.action.revertAndCloseActiveEditor");
  await run("workbench.action.closeAllEditors");
  write(join(folder, "app.motly"), files["app.motly"]);
});

test("typing offers keys in backticks, and values after =", async () => {
  await open("typed.motly");
  await run("cursorBottom");
  await run("workbench.action.focusActiveEditorGroup");
  for (const [typed, offered] of [["web.ma", "`max-age`"], [" = 1 web.level = ", "debug"]]) {
    await page.keyboard.type(typed);
    await page.locator(".suggest-widget.visible .focused", { hasText: offered }).waitFor();
    await run("acceptSelectedSuggestion");
  }
  await eventually(async () => assert.equal(await activeText(), `${files["typed.motly"]}web.\`max-age\` = 1 web.level = debug`));
  await run("workbench.action.revertAndCloseActiveEditor");
});

test("the value of a stack is shown, and follows unsaved edits", async () => {
  await open("base.motly");
  await inside((vscode) => void vscode.commands.executeCommand("motly.showValue"));
  await page.locator(".quick-input-list .monaco-list-row", { hasText: "live" }).click();
  const value = async () => JSON.parse((await inside((vscode) => vscode.window.visibleTextEditors.find(({ document }) => document.uri.scheme === "motly-value")?.document.getText())) ?? "");
  await eventually(async () => assert.deepEqual(await value(), { port: 443, listen: 443 }));
  await open("base.motly");
  await inside(async (vscode) => void (await vscode.window.activeTextEditor?.edit((edit) => edit.insert(new vscode.Position(0, 0), "added = 1\n"))));
  await eventually(async () => assert.deepEqual(await value(), { added: 1, port: 443, listen: 443 }));
  await run("workbench.action.revertAndCloseActiveEditor");
  await run("workbench.action.closeAllEditors");
});

test("a rename reaches closed layers that have a byte-order mark", async () => {
  writeFileSync(join(folder, "marked/utf16.motly"), "\uFEFFport = 2001\r\n", "utf16le");
  await open("marked/top.motly");
  await expectFindings("bare-boolean");
  await inside(async (vscode) => {
    const [uri, start] = [vscode.window.activeTextEditor?.document.uri, new vscode.Position(0, 0)];
    /** @type {import("vscode").WorkspaceEdit} */
    const edit = await vscode.commands.executeCommand("vscode.executeDocumentRenameProvider", uri, start, "listen");
    await vscode.workspace.applyEdit(edit);
    // `saveAll` leaves out the files that have no tab yet.
    for (const [edited] of edit.entries()) {
      await (await vscode.workspace.openTextDocument(edited)).save();
    }
  });
  assert.equal(readFileSync(join(folder, "marked/utf8.motly"), "utf8"), "\uFEFFlisten = 2000\r\n");
  assert.equal(readFileSync(join(folder, "marked/utf16.motly"), "utf16le"), "\uFEFFlisten = 2001\r\n");
  await run("workbench.action.closeAllEditors");
});

test("a rename reaches the schema, an edit reaches a closed layer, and a finding is explained", async () => {
  await open("typed/base.motly");
  await expectFindings("bare-boolean");
  await inside(async (vscode) => {
    const [uri, start] = [vscode.window.activeTextEditor?.document.uri, new vscode.Position(0, 0)];
    /** @type {import("vscode").WorkspaceEdit} */
    const edit = await vscode.commands.executeCommand("vscode.executeDocumentRenameProvider", uri, start, "width");
    await vscode.workspace.applyEdit(edit);
    for (const [edited] of edit.entries()) {
      await (await vscode.workspace.openTextDocument(edited)).save();
    }
  });
  assert.match(readFileSync(join(folder, "typed/s.motly"), "utf8"), /width = any/);

  await open("typed/base.motly");
  await inside(async (vscode) => void (await vscode.window.activeTextEditor?.edit((edit) => edit.delete(new vscode.Range(1, 0, 2, 0)))));
  const inTop = () => inside((vscode, path) => vscode.languages.getDiagnostics(vscode.Uri.file(path)).map(({ code }) => code), join(folder, "typed/top.motly"));
  await eventually(async () => assert.deepEqual(await inTop(), ["unresolved-reference"]));
  await run("workbench.action.files.revert");

  await inside(async (vscode) => {
    /** @type {import("vscode").CodeAction[]} */
    const actions = await vscode.commands.executeCommand("vscode.executeCodeActionProvider", vscode.window.activeTextEditor?.document.uri, new vscode.Range(0, 9, 0, 9));
    const command = actions.find(({ title }) => title === "Explain bare-boolean")?.command;
    await vscode.commands.executeCommand(command?.command ?? "", ...(command?.arguments ?? []));
  });
  await eventually(async () => assert.match((await activeText()) ?? "", /^## bare-boolean/));
  await run("workbench.action.closeAllEditors");
});

test("the wrong line endings get a warning until they are switched", async () => {
  await open("dos/a.motly");
  await expectFindings("unformatted");
  await inside(async (vscode) => void (await vscode.window.activeTextEditor?.edit((edit) => edit.setEndOfLine(vscode.EndOfLine.CRLF))));
  assert.equal(await editAndSave("dos/a.motly"), "a = 1\r\n");
  await expectFindings();
  await run("workbench.action.closeAllEditors");
});

test("hints, a file's value, and the way to the schema", async () => {
  await open("app.motly");
  await expectFindings("unknown-property");
  await run("workbench.action.closeSidebar");
  await run("motly.showValue");
  await eventually(async () => {
    const lines = (await shown(".view-line")).join("\n");
    assert.match(lines, /\$domain.*→ "shop.example"/);
    assert.match(lines, /443.*overrides defaults.port = 8080/);
    assert.match(lines, /"host": "shop.example"/);
  });
  /** @type {(line: number) => Promise<unknown>} */
  const goToKey = (line) => inside((vscode, line) => vscode.window.activeTextEditor && (vscode.window.activeTextEditor.selection = new vscode.Selection(line, 3, line, 3)), line);
  if (screenshot) {
    await run("notifications.clearAll");
    await goToKey(12);
    await run("editor.action.marker.next");
    await page.locator(".marker-widget", { hasText: "levle" }).waitFor();
    await page.screenshot({ path: screenshot });
  }
  await goToKey(5);
  await run("editor.action.revealDefinition");
  await eventually(async () => assert.equal(await activeText(), files["app.schema.motly"]));
});

/** @type {(name: string) => Promise<void>} */
const openNotebook = (name) => inside(async (vscode, path) => void (await vscode.window.showNotebookDocument(await vscode.workspace.openNotebookDocument(vscode.Uri.file(path)))), join(folder, name));

/**
 * Waits until each cell of the active notebook has exactly these findings, each as its line and rule.
 * @param {string[]} cells
 * @returns {Promise<void>}
 */
function expectInCells(...cells) {
  const found = () => inside((vscode) => vscode.window.activeNotebookEditor?.notebook.getCells().map(({ document }) => vscode.languages.getDiagnostics(document.uri).map(({ code, range }) => `${range.start.line} ${code}`).join()));
  return eventually(async () => assert.deepEqual(await found(), cells));
}

test("a notebook's cells get findings, hover, completion, definitions and fixes", async () => {
  await openNotebook("books/book.malloynb");
  await expectInCells("", "", "1 unknown-field");
  const answers = await inside(async (vscode) => {
    const { document } = /** @type {import("vscode").NotebookEditor} */ (vscode.window.activeNotebookEditor).notebook.cellAt(2);
    /** @type {(command: string, place: unknown) => Thenable<any>} */
    const ask = (command, place) => vscode.commands.executeCommand(`vscode.execute${command}Provider`, document.uri, place);
    const value = new vscode.Position(1, 17);
    const [hover] = await ask("Hover", new vscode.Position(1, 4));
    const { items } = await ask("CompletionItem", value);
    const [fix] = await ask("CodeAction", new vscode.Range(value, value));
    await vscode.workspace.applyEdit(fix.edit);
    const [definition] = await ask("Definition", value);
    const labels = items.map((/** @type {{ label: string }} */ { label }) => label);
    return { hover: hover.contents[0].value, labels, fixed: document.lineAt(1).text, file: definition.uri.path, line: definition.range.start.line };
  });
  const { hover, ...others } = answers;
  assert.match(hover, /Draws the result as bars/);
  assert.deepEqual(others, { labels: ["branch", "n"], fixed: "# bar_chart { x=branch }", file: join(folder, "books/loans.malloy"), line: 1 });
  await expectInCells("", "", "");
});

test("a cell follows the cells before it, as they come and go", async () => {
  /** @type {(start: number, end: number, texts: string[]) => Promise<void>} */
  const replaceCells = (start, end, texts) => inside(async (vscode, start, end, texts) => {
    const edit = new vscode.WorkspaceEdit();
    const cells = texts.map((text) => new vscode.NotebookCellData(vscode.NotebookCellKind.Code, text, "malloy"));
    const { notebook } = /** @type {import("vscode").NotebookEditor} */ (vscode.window.activeNotebookEditor);
    edit.set(notebook.uri, [vscode.NotebookEdit.replaceCells(new vscode.NotebookRange(start, end), cells)]);
    await vscode.workspace.applyEdit(edit);
  }, start, end, texts);
  await replaceCells(0, 1, ["source: loans is duckdb.table('l.csv') extend {\n  view: per_branch is { group_by: site; aggregate: n is count() }\n}"]);
  await expectInCells("", "", "1 unknown-field");
  await replaceCells(0, 2, []);
  await expectInCells("");
  await run("workbench.action.revertAndCloseActiveEditor");
  await openNotebook("books/mixed.malloysql");
  await expectInCells("", "0 misspelt-tag");
  await run("workbench.action.revertAndCloseActiveEditor");
});

test("an untitled Malloy buffer is checked", async () => {
  await inside(async (vscode) => void (await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: "malloy", content: "# shape_mape\nview: b" }))));
  await expectFindings("misspelt-tag");
  await run("workbench.action.revertAndCloseActiveEditor");
});
