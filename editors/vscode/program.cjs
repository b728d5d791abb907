// Decides which motly to run.

const { accessSync, constants, realpathSync, statSync } = require("node:fs");
const { createRequire } = require("node:module");
const { homedir } = require("node:os");
const { delimiter, isAbsolute, join, resolve, sep } = require("node:path");
const vscode = require("vscode");

const isWindows = process.platform === "win32";
const fileName = isWindows ? "motly.exe" : "motly";

/**
 * @param {string} path
 * @returns {boolean}
 */
function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * @param {string} name
 * @returns {string[]}
 */
function onPath(name) {
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
  return folders.map((folder) => join(folder, name));
}

/**
 * The binary itself, and not its launcher, which needs Node on the PATH.
 * @param {string} folder
 * @returns {string[]}
 */
function fromNpm(folder) {
  try {
    const launcher = realpathSync(join(folder, "node_modules", "motly", "package.json"));
    return [createRequire(launcher).resolve(`motly-${process.platform}-${process.arch}/${fileName}`)];
  } catch {
    return [];
  }
}

/**
 * @param {string} folder
 * @returns {string[]}
 */
function inProject(folder) {
  const environments = [".venv", "venv"].map((name) => join(folder, name, isWindows ? "Scripts" : "bin", fileName));
  return [...fromNpm(folder), ...environments];
}

/**
 * @param {string} setting
 * @param {string[]} folders
 * @returns {string[]}
 */
function fromSetting(setting, folders) {
  const path = setting.replace(/^~(?=$|[/\\])/, () => homedir());
  const spellings = isWindows ? [`${path}.exe`, path] : [path];
  return spellings.flatMap((spelling) => {
    if (!/[/\\]/.test(spelling)) {
      return onPath(spelling);
    }
    const bases = folders.length > 0 ? folders : [homedir()];
    return bases.map((folder) => resolve(folder, spelling.replaceAll("${workspaceFolder}", () => folder)));
  });
}

/**
 * @param {string} setting The value of `motly.path`.
 * @returns {string | undefined} An absolute path.
 */
function findProgram(setting) {
  const folders = (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
  const carried = join(__dirname, "bin", fileName);
  const named = fromSetting(setting, folders);
  if (vscode.workspace.isTrusted) {
    return (setting ? named : [...folders.flatMap(inProject), carried, ...onPath(fileName)]).find(isProgram);
  }
  /** @type {(path: string) => boolean} */
  const isOutside = (path) => folders.every((folder) => !path.startsWith(join(folder, sep)));
  // Even the user's own setting may lead into the folder. It then waits until the folder is trusted.
  const usesSetting = setting && named.every(isOutside);
  return (usesSetting ? named : [carried, ...onPath(fileName).filter(isOutside)]).find(isProgram);
}

module.exports = { findProgram };
