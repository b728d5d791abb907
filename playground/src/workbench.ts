// Holds the session, and keeps the editor, the results and the address in step with it.

import type { Fix, Language, Range } from "motly-wasm";
import type { Analysis } from "./analyse.ts";
import { startAnalyst } from "./analyst.ts";
import { byId } from "./dom.ts";
import { Editor } from "./editor.ts";
import { showCounts, showFileTabs } from "./file-tabs.ts";
import { type FindingActions, offerLanguage, showFailure, showFindings } from "./findings.ts";
import { nameInLanguage } from "./languages.ts";
import { showLesson } from "./lesson.ts";
import { hideNotice, showNotice } from "./notice.ts";
import { showPanel, showStacks } from "./panel.ts";
import { freeName } from "./paths.ts";
import { CONFIGURATION_NAME, type File, type Project, VIEWS } from "./project.ts";
import { areSameFiles, fileNamed, openFile, withFile, withOpenFileChanged } from "./project.ts";
import { type Session, type SetAside, removeOpenFile, replaceProject, restore } from "./session.ts";
import { startSaving } from "./storage.ts";
import { markTab } from "./tabs.ts";
import type { Reply } from "./worker.ts";

export class Workbench {
  #session: Session;
  /** The files that the findings on show are about. */
  #analysed: File[] = [];
  /** The files whose language the user has chosen, and which get no offer of another. */
  readonly #decided = new Set<string>();
  readonly #ask = startAnalyst((reply) => this.#showReply(reply));
  readonly #save = startSaving(
    () => this.#session,
    (isKept) => (byId("unsaved").hidden = isKept),
  );
  readonly #editor = new Editor(
    byId("text"),
    (text) => this.change(withOpenFileChanged(this.project, { text })),
    () => this.#analyse(),
  );
  readonly #actions: FindingActions = {
    goTo: (path, range) => this.#goTo(path, range),
    applyFix: (path, fix) => this.#applyFix(path, fix),
    addFile: (name) => this.addFile({ name, text: "" }),
  };

  constructor(session: Session) {
    this.#session = session;
    this.#showProject();
  }

  get project(): Project {
    return this.#session.project;
  }

  get setAside(): SetAside[] {
    return this.#session.setAside;
  }

  change(change: Partial<Project>): void {
    this.#enter({ ...this.#session, project: { ...this.project, ...change } });
  }

  /** Opens the file, or the one that already has its name. */
  addFile(file: File): void {
    this.change(fileNamed(this.project.files, file.name) ? { open: file.name } : withFile(this.project, file));
    this.#editor.focus();
  }

  renameFile(name: string): void {
    this.#editor.rename(name);
    this.change(withOpenFileChanged(this.project, { name }));
  }

  switchLanguage(language: Language): void {
    const others = this.project.files.filter(({ name }) => name !== this.project.open);
    this.renameFile(freeName(nameInLanguage(this.project.open, language), others));
  }

  removeFile(): void {
    this.#enterWithUndo(removeOpenFile(this.#session), `\`${this.project.open}\` was removed. It is kept under Examples.`);
  }

  replace(project: Project): void {
    this.#decided.clear();
    this.#enterWithUndo(replaceProject(this.#session, project), "Your files were set aside. They are kept under Examples.");
  }

  restore(entry: SetAside): void {
    this.#enterWithUndo(restore(this.#session, entry), "The files that were open are kept under Examples.");
    this.#editor.focus();
  }

  #enterWithUndo(session: Session, message: string): void {
    const added = session.setAside.find((entry) => !this.setAside.includes(entry));
    this.#enter(session);
    if (added) {
      showNotice(message, () => this.restore(added));
    } else {
      hideNotice();
    }
  }

  #enter(session: Session): void {
    this.#session = session;
    this.#save();
    this.#showProject();
  }

  #showProject(): void {
    this.#editor.show(openFile(this.project));
    showFileTabs(this.project);
    showLesson(this.project);
    markTab(byId("views"), VIEWS.indexOf(this.project.view), byId("panel"));
    byId<HTMLSelectElement>("language").disabled = this.project.open === CONFIGURATION_NAME;
    this.#analyse();
  }

  #analyse(): void {
    byId("output").ariaBusy = "true";
    this.#ask({ ...this.project, cursor: this.#editor.cursor });
  }

  #goTo(path: string, range: Range): void {
    if (fileNamed(this.project.files, path)) {
      this.change({ open: path });
      this.#editor.goTo(range);
    }
  }

  /** Does nothing if a text has changed since the fix was offered. */
  #applyFix(path: string, fix: Fix): void {
    if (areSameFiles(this.#analysed, this.project.files) && fileNamed(this.project.files, path)) {
      this.change({ open: path });
      this.#editor.apply(fix);
    }
    this.#editor.focus();
  }

  #showReply(reply: Reply): void {
    byId("output").ariaBusy = "false";
    this.#analysed = this.project.files;
    if ("failure" in reply) {
      this.#annotate([], []);
      showFailure();
      showStacks([], "");
      showPanel({ notice: reply.failure }, this.project, this.#actions.goTo);
      return;
    }
    byId<HTMLSelectElement>("language").value = reply.language ?? "";
    showStacks(reply.stacks, reply.stack);
    if (reply.language && reply.likelyLanguage && !this.#decided.has(this.project.open)) {
      this.#offer(reply, reply.likelyLanguage, reply.language);
      return;
    }
    this.#annotate(reply.highlights, reply.findings);
    showFindings(reply, this.project.files, this.#actions);
    showPanel(reply.panel, this.project, this.#actions.goTo);
  }

  #annotate(highlights: Analysis["highlights"], findings: Analysis["findings"]): void {
    const own = findings.filter(({ path }) => path === this.project.open);
    this.#editor.annotate(highlights, own, this.#actions.applyFix);
    showCounts(this.project, findings);
  }

  #offer({ findings }: Analysis, likely: Language, current: Language): void {
    const accept = (): void => {
      this.switchLanguage(likely);
      this.#editor.focus();
    };
    const decline = (): void => {
      this.#decided.add(this.project.open);
      this.#analyse();
      this.#editor.focus();
    };
    this.#annotate([], findings.filter(({ path }) => path !== this.project.open));
    offerLanguage(likely, current, accept, decline);
    showPanel({ notice: "Choose the language first." }, this.project, this.#actions.goTo);
  }
}
