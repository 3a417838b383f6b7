// The grammar's editor, its settings and its diagnostics.

import { checkbox, labelled, Menu, textField } from "./controls";
import { button, cited, html, remark, shortened } from "./dom";
import { Editor } from "./editor";
import { takeFiles } from "./files";
import type { Check, Diagnostic } from "./protocol";
import { BLANK, type Store } from "./state";

/** The diagnostics in words, each with a button that goes to its place. */
export function diagnosticItems(diagnostics: Diagnostic[], editor: Editor): HTMLElement[] {
  return diagnostics.map(({ severity, message, details, span, place }) =>
    html(
      "li",
      { class: severity },
      html("b", {}, severity === "info" ? "note " : `${severity} `),
      span ? button(place, () => editor.select(span), { class: "link" }) : place,
      " ",
      cited(message),
      ...details.map(remark),
    ),
  );
}

export class GrammarPanel {
  readonly element = html("section", { class: "panel grammar", "aria-label": "Grammar" });
  readonly editor: Editor;
  private readonly summary = html("span", { class: "summary" });
  private readonly diagnostics = html("ul", { class: "diagnostics", "aria-label": "Diagnostics" });
  private readonly notations: Menu;

  constructor(store: Store) {
    this.editor = new Editor(store, "grammar", {
      label: "Grammar",
      placeholder: "Type, paste or drop a grammar in any notation, such as S -> aSb | ε",
    });
    this.notations = new Menu(store, "notation");
    const units = new Menu(store, "unit", [
      ["", "as the notation has it"],
      ["chars", "characters"],
      ["words", "words"],
    ]);
    const settings = html(
      "div",
      { class: "settings", id: "settings", hidden: "" },
      labelled("Notation", this.notations.element, "--notation"),
      labelled("Terminals match", units.element, "--chars --words"),
      labelled("Start rule", textField(store, "start"), "--start"),
      labelled("Empty word", textField(store, "epsilon"), "--epsilon"),
      labelled("Skip between tokens", textField(store, "skip"), "--skip"),
      html(
        "div",
        {},
        checkbox(store, "ignoreCase", "Any case", "--ignore-case"),
        checkbox(store, "noPrecedence", "No precedence", "--no-precedence"),
      ),
    );
    const toggle = button(
      "Settings",
      () => {
        settings.hidden = !settings.hidden;
        toggle.ariaExpanded = `${!settings.hidden}`;
      },
      { "aria-controls": "settings", "aria-expanded": "false" },
    );
    const open = takeFiles(this.element, "Open grammar files", (first, extraFiles) =>
      store.update({
        grammar: first.text,
        fileName: first.name,
        extraFiles,
        notation: "",
        start: "",
      }),
    );
    const files = html("div", { class: "files" });
    store.watch(
      (state) => [state.fileName, ...state.extraFiles.map((file) => file.name)],
      ([first = "", ...names]) => {
        const without = (index: number): void =>
          store.update({ extraFiles: store.state.extraFiles.toSpliced(index, 1) });
        const chips = names.map((name, index) =>
          button(`with ${shortened(name, 60)} ×`, () => without(index), {
            title: "Leave this file out",
          }),
        );
        const forget = (): void => store.update({ fileName: BLANK.fileName });
        const title = "Forget this name, whose extension hints at the notation";
        if (first !== BLANK.fileName)
          chips.unshift(button(`${shortened(first, 60)} ×`, forget, { title }));
        files.replaceChildren(...chips);
      },
    );
    const header = html("header", {}, html("h2", {}, "Grammar"), this.summary, open, toggle);
    this.element.append(header, settings, files, this.editor.view.dom, this.diagnostics);
  }

  show({ choices, diagnostics, grammar }: Check): void {
    this.notations.offer([
      ["", "detect it"],
      ...choices.notations.map((name): [string, string] => [name, name]),
    ]);
    this.summary.textContent = grammar ? `${grammar.notation}, ${grammar.unit}s` : "";
    this.list(diagnostics);
  }

  fail(message: string): void {
    this.summary.textContent = "";
    this.list([{ severity: "error", message, details: [], span: null, place: null }]);
  }

  private list(diagnostics: Diagnostic[]): void {
    this.editor.underline(diagnostics);
    this.diagnostics.replaceChildren(...diagnosticItems(diagnostics, this.editor));
  }
}
