// Starts and stops `motly lsp`.

const vscode = require("vscode");
const { LanguageClient, RevealOutputChannelOn } = require("vscode-languageclient/node");
const { narrowedFeatures, needsServer, served } = require("./documents.cjs");
const { findProgram } = require("./program.cjs");

class Client extends LanguageClient {
  /**
   * The library would register every feature for every document that the server sees.
   * @param {Parameters<LanguageClient["registerFeature"]>[0]} feature
   */
  registerFeature(feature) {
    const documents = "registrationType" in feature && narrowedFeatures()[feature.registrationType.method];
    if (documents) {
      const initialize = feature.initialize.bind(feature);
      feature.initialize = (capabilities) => initialize(capabilities, documents);
    }
    super.registerFeature(feature);
  }
}

class Server {
  #log = vscode.window.createOutputChannel("MOTLY");
  /**
   * Unset until a document needs the server. It gives nothing if the start failed.
   * @type {Promise<LanguageClient | undefined> | undefined}
   */
  #client;

  /** @returns {Promise<LanguageClient | undefined>} */
  client() {
    return (this.#client ??= this.#start());
  }

  /**
   * @param {vscode.TextDocument} document
   * @returns {Promise<void>}
   */
  async startFor(document) {
    if (!this.#client && needsServer(document)) {
      await this.client();
    }
  }

  /** @returns {Promise<void>} */
  async restart() {
    if (this.#client) {
      this.#client = this.stop().then(() => this.#start());
      await this.#client;
    }
  }

  /** @returns {Promise<void>} */
  async stop() {
    // A server that has crashed or hangs cannot be stopped in good order, and is killed.
    await (await this.#client)?.dispose().catch((error) => this.#log.appendLine(String(error)));
  }

  /** @returns {Promise<LanguageClient | undefined>} */
  async #start() {
    const setting = vscode.workspace.getConfiguration("motly").get("path", "").trim();
    const command = findProgram(setting);
    if (!command) {
      const advice = setting ? `motly.path is "${setting}", where there is no program.` : "Install it, or set motly.path.";
      vscode.window.showErrorMessage(`Cannot find motly. ${advice}`);
      return undefined;
    }
    this.#log.appendLine(`Running ${command}`);
    const options = {
      documentSelector: served,
      initializationOptions: { fetchSchemas: vscode.workspace.isTrusted },
      outputChannel: this.#log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
    };
    const client = new Client("motly", "MOTLY", { command, args: ["lsp"] }, options);
    // The library has told the user why a start failed.
    return client.start().then(
      () => client,
      () => undefined,
    );
  }
}

module.exports = { Server };
