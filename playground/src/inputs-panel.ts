// The inputs' editor, with the verdict on each.

import { EditorState, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { EditorView, GutterMarker, gutter, highlightActiveLine } from "@codemirror/view";
import { checkbox } from "./controls";
import { type Child, html, remark, shortened } from "./dom";
import { Editor, fromState } from "./editor";
import { takeFiles } from "./files";
import type { Diagnostic, Span, Verdict } from "./protocol";
import { inputsOf, type Store } from "./state";

/** Later lines are not judged as one types. */
export const MOST_INPUTS = 2_000;

const SIGNS = { accepted: "✓", rejected: "✗", unknown: "?" };

class Sign extends GutterMarker {
  constructor(readonly verdict: Verdict["verdict"]) {
    super();
  }

  eq(other: Sign): boolean {
    return other.verdict === this.verdict;
  }

  toDOM(): HTMLElement {
    return html("span", { class: this.verdict, title: this.verdict }, SIGNS[this.verdict]);
  }
}

const setSigns = StateEffect.define<RangeSet<Sign>>();
const signs = StateField.define<RangeSet<Sign>>({
  create: () => RangeSet.empty,
  update: (signs, transaction) =>
    transaction.effects.find((effect) => effect.is(setSigns))?.value ??
    signs.map(transaction.changes),
  provide: (field) => gutter({ class: "signs", markers: (view) => view.state.field(field) }),
});

function detailsOf(verdict: Verdict): string[] {
  if (verdict.verdict !== "rejected") return [];
  const { expected, hint } = verdict;
  return [...(expected ? [`expected ${expected}`] : []), ...(hint ? [`hint: ${hint}`] : [])];
}

export class InputsPanel {
  readonly element = html("section", { class: "panel inputs", "aria-label": "Inputs" });
  readonly results = html("div", { class: "verdict", role: "status" });
  private readonly editor: Editor;
  private readonly summary = html("span", { class: "summary" });
  private verdicts: Verdict[] = [];

  constructor(private readonly store: Store) {
    const words = { label: "Inputs", placeholder: "The empty input" };
    this.editor = new Editor(store, "inputs", words, [
      // A grammar may ask for CRLF, so a carriage return stays what it is.
      EditorState.lineSeparator.of("\n"),
      EditorView.lineWrapping,
      signs,
      highlightActiveLine(),
      EditorView.updateListener.of(({ state, transactions }) => {
        const isUsers = transactions.some(
          (it) => (it.docChanged || it.selection) && !it.annotation(fromState),
        );
        const line = state.doc.lineAt(state.selection.main.head).number - 1;
        if (isUsers) store.update({ inputs: state.doc.toString(), line });
      }),
    ]);
    store.watch(
      (state) => [state.inputs, state.line],
      () => this.followLine(),
    );
    const open = takeFiles(this.element, "Open an input file", ({ text }) =>
      store.update({ inputs: text.replace(/\r?\n$/, ""), line: 0 }),
    );
    const options = html(
      "div",
      { class: "options" },
      checkbox(store, "lines", "One input a line", "--lines"),
      checkbox(store, "sentential", "Allow nonterminals", "--sentential"),
    );
    const header = html("header", {}, html("h2", {}, "Inputs"), this.summary, open);
    this.element.append(header, options, this.editor.view.dom, this.results);
  }

  /** Marks a part of the input that the views show. */
  mark(span: Span | null): void {
    const start = this.startOf(this.current());
    this.editor.mark(span ? [[start + span[0], start + span[1]]] : []);
  }

  /** Adds an input, and makes it the one that the views show. */
  add(text: string): void {
    const { state } = this.store;
    if (!state.lines || /[\r\n]/.test(text)) {
      this.store.update({ inputs: text, lines: false, line: 0 });
      return;
    }
    const inputs = inputsOf(state);
    const known = inputs.indexOf(text);
    this.store.update(
      known >= 0 ? { line: known } : { inputs: `${state.inputs}\n${text}`, line: inputs.length },
    );
  }

  show(verdicts: Verdict[]): void {
    this.verdicts = verdicts;
    const placed = verdicts.map(({ verdict }, index) =>
      new Sign(verdict).range(this.startOf(index)),
    );
    this.editor.view.dispatch({ effects: setSigns.of(RangeSet.of(placed)) });
    this.editor.underline(
      verdicts.flatMap((verdict, index): Diagnostic[] => {
        if (verdict.verdict !== "rejected") return [];
        const [start, [from, to]] = [this.startOf(index), verdict.span];
        const [message, details] = [verdict.problem, detailsOf(verdict)];
        return [
          { severity: "error", message, details, span: [start + from, start + to], place: null },
        ];
      }),
    );
    const accepted = verdicts.filter(({ verdict }) => verdict === "accepted").length;
    const all = verdicts.length === MOST_INPUTS ? `the first ${MOST_INPUTS}` : verdicts.length;
    this.summary.textContent = verdicts.length > 1 ? `${accepted} of ${all} accepted` : "";
    this.describe();
  }

  private current(): number {
    const { lines, line } = this.store.state;
    return lines ? Math.min(line, this.editor.view.state.doc.lines - 1) : 0;
  }

  private startOf(index: number): number {
    const { doc } = this.editor.view.state;
    return doc.line(Math.min(index + 1, doc.lines)).from;
  }

  /** Moves the cursor to the line that the state names. */
  private followLine(): void {
    const { view } = this.editor;
    const anchor = this.startOf(this.store.state.line);
    if (view.state.doc.lineAt(view.state.selection.main.head).from !== anchor) {
      view.dispatch({ selection: { anchor }, annotations: fromState.of(true) });
    }
    this.describe();
  }

  private describe(): void {
    const verdict = this.verdicts[this.current()];
    let words: Child[] = [];
    if (verdict?.verdict === "accepted") words = [html("b", { class: "accepted" }, "Accepted")];
    if (verdict?.verdict === "unknown") words = [html("b", {}, "No answer: "), verdict.problem];
    if (verdict?.verdict === "rejected") {
      const line = this.store.state.lines ? "" : `line ${verdict.line}, `;
      words = [
        html("b", { class: "rejected" }, "Rejected"),
        ` at ${line}column ${verdict.column}: ${verdict.problem}`,
        verdict.expected && html("small", {}, `Expected ${shortened(verdict.expected)}`),
        verdict.hint && remark(`hint: ${verdict.hint}`),
      ];
    }
    this.results.replaceChildren(verdict ? html("p", {}, ...words) : "");
  }
}
