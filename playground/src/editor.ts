// A CodeMirror editor that knows no language: colours and findings are handed to it.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import { highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { Finding, Fix, Highlight, Range } from "motly-wasm";
import { classOf } from "./dom.ts";

const setColours = StateEffect.define<DecorationSet>();

const colours = StateField.define({
  create: () => Decoration.none,
  update: (old, change) => change.effects.find((it) => it.is(setColours))?.value ?? old.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  readonly #view: EditorView;
  /** The text that the findings on show are about. */
  #analysed = "";

  constructor(parent: Element, label: string, hint: string, onChange: () => void) {
    const extensions = [
      colours,
      history(),
      lineNumbers(),
      placeholder(hint),
      // Tab is not bound, so that it leaves the editor.
      keymap.of([...defaultKeymap, ...historyKeymap]),
      // A carriage return in a link stays one, so the link shows what the file did.
      EditorState.lineSeparator.of("\n"),
      EditorView.clipboardInputFilter.of((pasted) => pasted.replaceAll("\r\n", "\n")),
      highlightSpecialChars({ addSpecialChars: /\r/ }),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      EditorView.updateListener.of((update) => (update.docChanged || update.selectionSet) && onChange()),
    ];
    this.#view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  set text(insert: string) {
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert }, selection: { anchor: 0 } });
  }

  get cursor(): number {
    return this.#view.state.selection.main.head;
  }

  annotate(highlights: Highlight[], findings: Finding[]): void {
    this.#analysed = this.text;
    const marks = highlights.map(({ start, end, name }) => Decoration.mark({ class: classOf(name) }).range(start, end));
    const diagnostics = findings.map(
      ({ start, end, severity, message, rule, fix }): Diagnostic => ({
        from: start.offset,
        to: end.offset,
        severity,
        message,
        source: rule,
        actions: fix ? [{ name: fix.message, apply: () => this.apply(fix) }] : [],
      }),
    );
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics), { effects: setColours.of(Decoration.set(marks, true)) });
  }

  goTo({ start }: Range): void {
    const anchor = Math.min(start.offset, this.#view.state.doc.length);
    this.#view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.#view.focus();
  }

  /** Does nothing if the text has changed since the fix was offered. */
  apply({ edits }: Fix): void {
    if (this.text === this.#analysed) {
      const changes = edits.map(({ start, end, content }) => ({ from: start.offset, to: end.offset, insert: content }));
      this.#view.dispatch({ changes, userEvent: "fix" });
    }
    this.#view.focus();
  }
}
