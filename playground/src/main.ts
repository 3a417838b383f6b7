// Puts the page together.

import "./style/page.css";
import "./style/editor.css";
import "./style/views.css";
import { Activity } from "./activity";
import { copy, Menu } from "./controls";
import { announce, button, html } from "./dom";
import { EXAMPLES, FIRST } from "./examples";
import { GrammarPanel } from "./grammar-panel";
import { InputsPanel, MOST_INPUTS } from "./inputs-panel";
import { keep, linkTo, load, resume } from "./link";
import { inputsOf, type State, Store, setupOf } from "./state";
import { viewsPanel } from "./views-panel";

function orComplain(loading: Promise<State | undefined>): Promise<State | undefined> {
  return loading.catch(() => {
    announce("this link is damaged or cut short, so it was not opened");
    return undefined;
  });
}

function header(store: Store): HTMLElement {
  const menu = html("select", { "aria-label": "Examples" }, new Option("Examples", ""));
  menu.append(...Object.keys(EXAMPLES).map((title) => new Option(title)));
  menu.addEventListener("change", () => store.update(EXAMPLES[menu.value] ?? {}));
  store.watch(
    (state) =>
      Object.keys(EXAMPLES).find((title) => EXAMPLES[title]?.grammar === state.grammar) ?? "",
    (title) => {
      menu.value = title;
    },
  );
  const share = button("Copy link", () => copy(linkTo(store.state), "the link", "link.txt"));
  return html("header", {}, html("h1", {}, "Kasami ", html("span", {}, "playground")), menu, share);
}

const store = new Store((await orComplain(resume())) ?? FIRST);
const grammar = new GrammarPanel(store);
const inputs = new InputsPanel(store);
const forms = new Menu(store, "form");

const checking = new Activity(inputs.results);
inputs.element.append(checking.element);
store.watch(
  (state) => ({ setup: setupOf(state), texts: inputsOf(state).slice(0, MOST_INPUTS) }),
  ({ setup, texts }) =>
    checking.run(
      async () => {
        const check = await checking.client.ask(setup, "check", { inputs: texts });
        grammar.show(check);
        inputs.show(check.verdicts);
        forms.offer(check.choices.forms);
      },
      (message) => {
        grammar.fail(message);
        inputs.show([]);
      },
    ),
);

const views = viewsPanel({
  store,
  forms,
  markInput: (span) => inputs.mark(span),
  markGrammar: (spans) => grammar.editor.mark(spans),
  addInput: (text) => inputs.add(text),
});
document.body.prepend(header(store), html("main", {}, grammar.element, inputs.element, views));

keep(store);
addEventListener("hashchange", async () => store.update((await orComplain(load())) ?? {}));
