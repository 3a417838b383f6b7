// What a view is, and what the views share.

import { Client } from "../client";
import { copy, labelled, Menu, save } from "../controls";
import { button, type Child, html, remark, sentence, shortened } from "../dom";
import type { Answers, Finding, Format, Kind, Questions, Span, Subject } from "../protocol";
import { type State, type Store, setupOf } from "../state";

/** The rest of the page, as a view sees it. */
export interface Page {
  store: Store;
  /** The menu of normal forms, which the library fills. */
  forms: Menu;
  markInput(span: Span | null): void;
  markGrammar(spans: Span[]): void;
  addInput(text: string): void;
  /** Renders the view again, after a change that is not in the state. */
  refresh(): void;
}

/** One rendering. Once another has begun, `ask` rejects. */
export interface Rendering {
  state: State;
  ask<K extends Kind>(kind: K, question: Questions[K]): Promise<Answers[K]>;
  show(...content: Child[]): void;
}

export interface View {
  id: string;
  title: string;
  /** They outlast a rendering, and so keep the focus. */
  controls: HTMLElement[];
  /** What the results depend on, besides the grammar. */
  dependsOn(state: State): unknown;
  render(rendering: Rendering): Promise<void>;
}

const exporter = new Client();

export function exportButtons(
  store: Store,
  subjectOf: (state: State) => Subject,
  formats: Format[],
): HTMLElement {
  const buttons = formats.map((format) => {
    const subject = (): Subject => subjectOf(store.state);
    const text = async (): Promise<string> =>
      (await exporter.ask(setupOf(store.state), "export", { subject: subject(), format })).text;
    if (format === "svg") return button("Save SVG", () => save(text(), `${subject().kind}.svg`));
    const [name, extension] = format === "latex" ? ["LaTeX", "tex"] : ["Markdown", "md"];
    return button(`Copy ${name}`, () =>
      copy(text(), `the ${name}`, `${subject().kind}.${extension}`),
    );
  });
  return html("span", { class: "exports" }, ...buttons);
}

export function methodMenu(store: Store): HTMLElement {
  const menu = new Menu(store, "method", [
    ["textbook", "textbook"],
    ["compact", "compact"],
  ]);
  return labelled("Method", menu.element);
}

/** Milliseconds for a first look, whose result is shown while the search goes on. */
const GLANCE = 15;

/** How long a search goes on. A link does not carry it, so that none starts a long search. */
export class SearchTime {
  private readonly menu = html(
    "select",
    {},
    ...[1, 5, 30].map((time) => new Option(`${time} s`, `${time}`)),
  );
  readonly control = labelled("Search for", this.menu);

  constructor(page: Page) {
    this.menu.addEventListener("change", page.refresh);
  }

  /** Searches briefly, and then for the chosen time unless that could find nothing better. */
  async run(search: (milliseconds: number) => Promise<Finding<unknown> | null>): Promise<void> {
    const first = await search(GLANCE);
    if (first && !first.complete && !first.shortest) await search(1000 * Number(this.menu.value));
  }
}

/** The result of a search in words. Having found nothing is good news only if it is a proof. */
export function headline({ summary, complete, remarks, witness }: Finding<unknown>): HTMLElement {
  const tone = witness !== null ? "rejected" : complete ? "accepted" : "open";
  return html("p", { class: `headline ${tone}` }, sentence(summary), ...remarks.map(remark));
}

/** A sentence as a button that makes it an input. */
export function tryButton(page: Page, text: string): HTMLElement {
  const label = text === "" ? html("i", {}, "ε") : shortened(text, 400);
  return button(label, () => page.addInput(text), {
    class: "sentence",
    title: "Add to the inputs",
  });
}

/** Characters on each side of a mark, in an input that is too long to show whole. */
const CONTEXT = 60;

/** An input in large type, in which one span can be marked. */
export function inputStrip(input: string): { element: HTMLElement; mark(span: Span | null): void } {
  const element = html("p", { class: "strip" });
  const mark = (span: Span | null): void => {
    const [from, to] = span ?? [0, 0];
    const start = input.length > 3 * CONTEXT ? Math.max(0, from - CONTEXT) : 0;
    element.replaceChildren(
      (start > 0 ? "…" : "") + input.slice(start, from),
      span ? html("mark", {}, shortened(input.slice(from, to), 3 * CONTEXT)) : "",
      input === "" ? "ε" : shortened(input.slice(to), 3 * CONTEXT),
    );
  };
  mark(null);
  return { element, mark };
}
