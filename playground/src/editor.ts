// A CodeMirror editor that knows no language: colours and findings are handed to it.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import { highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { Finding, Fix, Highlight, Range } from "motly-wasm";
import { classOf } from "./dom.ts";
import type { File } from "./project.ts";

const setColours = StateEffect.define<DecorationSet>();

const colours = StateField.define({
  create: () => Decoration.none,
  update: (old, change) => change.effects.find((it) => it.is(setColours))?.value ?? old.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;
  /** The cursor and the undo history of each file that has been open. */
  readonly #states = new Map<string, EditorState>();
  #name = "";

  constructor(parent: Element, onEdit: (text: string) => void, onMove: () => void) {
    this.#extensions = [
      colours,
      history(),
      lineNumbers(),
      placeholder("Type or paste a text."),
      // Tab is not bound, so that it leaves the editor.
      keymap.of([...defaultKeymap, ...historyKeymap]),
      // A carriage return in a link stays one, so the link shows what the file did.
      EditorState.lineSeparator.of("\n"),
      EditorView.clipboardInputFilter.of((pasted) => pasted.replaceAll("\r\n", "\n")),
      highlightSpecialChars({ addSpecialChars: /\r/ }),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Text", tabindex: "0" }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) {
          onEdit(update.state.doc.toString());
        } else if (update.selectionSet) {
          onMove();
        }
      }),
    ];
    this.#view = new EditorView({ parent, extensions: this.#extensions });
  }

  get cursor(): number {
    return this.#view.state.selection.main.head;
  }

  show({ name, text }: File): void {
    this.#states.set(this.#name, this.#view.state);
    this.#name = name;
    const known = this.#states.get(name);
    const state = known?.doc.toString() === text ? known : EditorState.create({ doc: text, extensions: this.#extensions });
    if (state !== this.#view.state) {
      this.#view.setState(state);
      this.#view.dispatch({ effects: EditorView.scrollIntoView(this.cursor) });
    }
  }

  /** Lets the open file keep its history under a new name. */
  rename(name: string): void {
    this.#states.delete(this.#name);
    this.#name = name;
  }

  annotate(highlights: Highlight[], findings: Finding[], applyFix: (path: string, fix: Fix) => void): void {
    const marks = highlights.map(({ start, end, name }) => Decoration.mark({ class: classOf(name) }).range(start, end));
    const diagnostics = findings.map(
      ({ path, start, end, severity, message, rule, fix }): Diagnostic => ({
        from: start.offset,
        to: end.offset,
        severity,
        message,
        source: rule,
        actions: fix ? [{ name: fix.message, apply: () => applyFix(path, fix) }] : [],
      }),
    );
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics), { effects: setColours.of(Decoration.set(marks, true)) });
  }

  focus(): void {
    this.#view.focus();
  }

  goTo({ start }: Range): void {
    const anchor = Math.min(start.offset, this.#view.state.doc.length);
    this.#view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.focus();
  }

  apply({ edits }: Fix): void {
    const changes = edits.map(({ start, end, content }) => ({ from: start.offset, to: end.offset, insert: content }));
    this.#view.dispatch({ changes, userEvent: "fix" });
  }
}
