// The tabs, and the view that is open.

import { Activity } from "./activity";
import { button, cited, html, sentence } from "./dom";
import { setupOf } from "./state";
import { ambiguityView } from "./views/ambiguity";
import { compareView } from "./views/compare";
import { derivationView } from "./views/derivation";
import { factsView } from "./views/facts";
import { formsView } from "./views/forms";
import { samplesView } from "./views/samples";
import { tableView } from "./views/table";
import { treeView } from "./views/tree";
import type { Page, View } from "./views/view";

export function viewsPanel(page: Omit<Page, "refresh">): HTMLElement {
  const { store } = page;
  const results = html("div", { class: "results", tabindex: 0 });
  const controls = html("div", { class: "controls" });
  const activity = new Activity(results);
  const makers = [
    treeView,
    derivationView,
    tableView,
    factsView,
    formsView,
    samplesView,
    ambiguityView,
    compareView,
  ];
  const views = makers.map((make) => make({ ...page, refresh }));
  const current = (): View => views.find(({ id }) => id === store.state.view) ?? (views[0] as View);

  function refresh(): void {
    const { state } = store;
    const view = current();
    page.markInput(null);
    page.markGrammar([]);
    activity.run(
      () =>
        view.render({
          state,
          ask: (kind, question) => activity.client.ask(setupOf(state), kind, question),
          show: (...content) => {
            results.replaceChildren(html("div", { class: view.id }, ...content));
            activity.refreshed();
          },
        }),
      (message) => {
        const again = message === "stopped" && button("Start again", refresh);
        results.replaceChildren(
          html("p", { class: "notice" }, cited(sentence(message)), ". ", again),
        );
      },
    );
  }

  const tabs = views.map(({ id, title }) =>
    button(title, () => store.update({ view: id }), {
      role: "tab",
      id: `tab-${id}`,
      "aria-controls": "view",
    }),
  );
  const tabList = html("div", { role: "tablist", "aria-label": "Views" }, ...tabs);
  tabList.addEventListener("keydown", (event) => {
    const at = views.indexOf(current());
    const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[
      event.key
    ];
    if (to === undefined) return;
    event.preventDefault();
    tabs.at(to)?.focus();
    tabs.at(to)?.click();
  });
  const panel = html("div", { role: "tabpanel", id: "view" }, controls, results, activity.element);

  store.watch(
    () => current().id,
    (id) => {
      for (const tab of tabs) {
        const isOpen = tab.id === `tab-${id}`;
        tab.ariaSelected = `${isOpen}`;
        tab.tabIndex = isOpen ? 0 : -1;
      }
      panel.setAttribute("aria-labelledby", `tab-${id}`);
      controls.replaceChildren(...current().controls);
      results.replaceChildren();
    },
  );
  store.watch((state) => [current().id, setupOf(state), current().dependsOn(state)], refresh);
  return html("section", { class: "panel views" }, tabList, panel);
}
