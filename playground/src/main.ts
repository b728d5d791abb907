// Starts the page, and joins its controls to the workbench.

import type { Language } from "motly-wasm";
import { byId } from "./dom.ts";
import { EXAMPLES } from "./examples.ts";
import { LANGUAGES, LANGUAGE_NAMES } from "./languages.ts";
import { fromFragment } from "./link.ts";
import { listenToMenu } from "./menu.ts";
import { askForName } from "./name-dialog.ts";
import { showNotice } from "./notice.ts";
import { freeName } from "./paths.ts";
import { CONFIGURATION_NAME, VIEWS } from "./project.ts";
import { listenToRuleDialog } from "./rules.ts";
import { share } from "./share.ts";
import { readSaved } from "./storage.ts";
import { listenToTabs } from "./tabs.ts";
import { Workbench } from "./workbench.ts";

const STARTER_CONFIGURATION = `#! schema=motly-config

# "0.9" also reports what the published loader reads differently.
target = spec

# Files that are loaded together, the lowest first:
# stacks.main.layers = ["base.motly", "production.motly"]
`;

const saved = readSaved();
const workbench = new Workbench(saved?.session ?? { project: EXAMPLES[0].project, setAside: [] });

function openLink(fragment: string): void {
  const { project, mistake } = fromFragment(fragment);
  if (project) {
    workbench.replace(project);
  }
  if (mistake) {
    showNotice(mistake);
  }
}

function addFile(): void {
  const { files } = workbench.project;
  askForName("Add a file", freeName("new.motly", files), files, (name) => workbench.addFile({ name, text: "" }));
}

function renameFile(): void {
  const { files, open } = workbench.project;
  const others = files.filter(({ name }) => name !== open);
  askForName("Rename the file", open, others, (name) => workbench.renameFile(name));
}

function listenToControls(): void {
  const languageMenu = byId<HTMLSelectElement>("language");
  const stackMenu = byId<HTMLSelectElement>("stack");
  languageMenu.append(...LANGUAGE_NAMES.map((name) => new Option(LANGUAGES[name].title, name)));
  languageMenu.addEventListener("change", () => workbench.switchLanguage(languageMenu.value as Language));
  stackMenu.addEventListener("change", () => workbench.change({ stack: stackMenu.value }));
  byId("add").addEventListener("click", addFile);
  byId("rename").addEventListener("click", renameFile);
  byId("remove").addEventListener("click", () => workbench.removeFile());
  byId("configure").addEventListener("click", () => workbench.addFile({ name: CONFIGURATION_NAME, text: STARTER_CONFIGURATION }));
  byId("share").addEventListener("click", () => share(workbench.project));
  listenToTabs(byId("files"), (index) => workbench.change({ open: workbench.project.files[index].name }));
  listenToTabs(byId("views"), (index) => workbench.change({ view: VIEWS[index] }));
  listenToRuleDialog();
  listenToMenu({
    setAside: () => workbench.setAside,
    open: (project) => workbench.replace(project),
    restore: (entry) => workbench.restore(entry),
  });
}

byId("version").textContent = MOTLY_VERSION;
listenToControls();
addEventListener("hashchange", ({ newURL }) => openLink(new URL(newURL).hash));
if (!saved?.isCurrent) {
  openLink(location.hash);
}
