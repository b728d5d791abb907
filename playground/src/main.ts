// Joins the controls, the editors, the address and the worker.

import type { Language } from "motly-wasm";
import { startAnalyst } from "./analyst.ts";
import { byId, prose } from "./dom.ts";
import { Editor } from "./editor.ts";
import { EXAMPLES } from "./examples.ts";
import { showFindings, showStatus } from "./findings.ts";
import { listenToTabs, markTab, showPanel } from "./panel.ts";
import { LANGUAGES, SCHEMA_PATH, type State, TEXT_PATH, type Tab, fromFragment, takesSchema, toFragment } from "./state.ts";
import type { Reply } from "./worker.ts";

// Browsers refuse to rewrite the address more than a few times a second.
const ADDRESS_DELAY_MS = 350;

const exampleMenu = byId<HTMLSelectElement>("example");
const languageMenu = byId<HTMLSelectElement>("language");
const targetSwitch = byId<HTMLInputElement>("target");
const schemaPane = byId<HTMLDetailsElement>("schema-pane");
const text = new Editor(byId("text"), "Text", "Type or paste a text.", refresh);
const schema = new Editor(byId("schema"), "Schema", "Paste a schema to check the text against.", refresh);
const ask = startAnalyst(show);
let tab: Tab = "value";
let addressTimer: ReturnType<typeof setTimeout> | undefined;

function currentState(): State {
  const language = languageMenu.value as Language;
  return { language, target: targetSwitch.checked ? "0.9" : "spec", tab, text: text.text, schema: schema.text };
}

function refresh(): void {
  const state = currentState();
  const example = EXAMPLES.find((it) => it.state.text === state.text && it.state.language === state.language);
  exampleMenu.value = example?.title ?? "";
  // The lesson outlasts an edit, so that the text does not jump under the cursor.
  if (example) {
    byId("lesson").replaceChildren(...prose(example.lesson));
    byId("lesson").hidden = false;
  }
  schemaPane.hidden = !takesSchema(state.language);
  // Malloy always reads its tags with the loader.
  targetSwitch.disabled = state.language === "malloy";
  markTab(tab);
  byId("output").ariaBusy = "true";
  ask({ ...state, cursor: text.cursor });
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", toFragment(state)), ADDRESS_DELAY_MS);
}

function load(state: State): void {
  byId("lesson").hidden = true;
  languageMenu.value = state.language;
  targetSwitch.checked = state.target === "0.9";
  schemaPane.open = state.schema !== "";
  tab = state.tab;
  text.text = state.text;
  schema.text = state.schema;
}

function reveal(path: string): Editor {
  schemaPane.open ||= path === SCHEMA_PATH;
  return path === SCHEMA_PATH ? schema : text;
}

function show(reply: Reply): void {
  byId("output").ariaBusy = "false";
  if ("failure" in reply) {
    showFindings([], reveal);
    showStatus("motly could not check this");
    showPanel({ notice: reply.failure }, text);
    return;
  }
  const within = (path: string) => reply.findings.filter((finding) => finding.path === path);
  text.annotate(reply.highlights, within(TEXT_PATH));
  schema.annotate(reply.schemaHighlights, within(SCHEMA_PATH));
  showFindings(reply.findings, reveal);
  showPanel(reply.panel, text);
}

function loadAddress(): void {
  load(fromFragment(location.hash) ?? EXAMPLES[0].state);
}

exampleMenu.append(...EXAMPLES.map(({ title }) => new Option(title)));
languageMenu.append(...Object.entries(LANGUAGES).map(([name, title]) => new Option(title, name)));
exampleMenu.addEventListener("change", () => {
  load(EXAMPLES.find(({ title }) => title === exampleMenu.value)?.state ?? { ...currentState(), text: "", schema: "" });
});
languageMenu.addEventListener("change", refresh);
targetSwitch.addEventListener("change", refresh);
listenToTabs((chosen) => {
  tab = chosen;
  refresh();
});
addEventListener("hashchange", loadAddress);
loadAddress();
