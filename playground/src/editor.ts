// A CodeMirror editor of one text field of the state.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Annotation, type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import type { Diagnostic, Span } from "./protocol";
import type { Store } from "./state";

/** Marks a change that comes from the state, and so need not go back there. */
export const fromState = Annotation.define<true>();

const setMarks = StateEffect.define<Span[]>();
const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, transaction) {
    const spans = transaction.effects.findLast((effect) => effect.is(setMarks))?.value as
      | Span[]
      | undefined;
    if (!spans) return transaction.docChanged ? Decoration.none : marks;
    const mark = Decoration.mark({ class: "marked" });
    const filled = spans.filter(([from, to]) => from < to);
    return Decoration.set(
      filled.map(([from, to]) => mark.range(from, to)),
      true,
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  readonly view: EditorView;

  constructor(
    store: Store,
    field: "grammar" | "inputs" | "second",
    words: { label: string; placeholder: string },
    extensions: Extension = [],
  ) {
    this.view = new EditorView({
      extensions: [
        extensions,
        lineNumbers(),
        history(),
        highlightSpecialChars(),
        marks,
        placeholder(words.placeholder),
        // Tab is left to the browser, so that the keyboard can leave the editor.
        keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
        EditorView.contentAttributes.of({ "aria-label": words.label, tabindex: "0" }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged) store.update({ [field]: update.state.doc.toString() });
        }),
      ],
    });
    store.watch(
      (state) => state[field],
      (insert) => {
        const { doc } = this.view.state;
        if (insert === doc.toString()) return;
        const changes = { from: 0, to: doc.length, insert };
        this.view.dispatch({ changes, selection: { anchor: 0 }, annotations: fromState.of(true) });
      },
    );
  }

  underline(diagnostics: Diagnostic[]): void {
    const placed = diagnostics.flatMap(({ span, severity, message, details }) => {
      if (!span) return [];
      const [from, to] = this.within(span);
      return [{ from, to, severity, message: [message, ...details].join("\n") }];
    });
    this.view.dispatch(setDiagnostics(this.view.state, placed));
  }

  mark(spans: Span[]): void {
    this.view.dispatch({ effects: setMarks.of(spans.map((span) => this.within(span))) });
  }

  select(span: Span): void {
    const [anchor, head] = this.within(span);
    this.view.dispatch({ selection: { anchor, head }, scrollIntoView: true });
    this.view.focus();
  }

  private within([from, to]: Span): Span {
    const { length } = this.view.state.doc;
    return [Math.min(from, length), Math.min(to, length)];
  }
}
