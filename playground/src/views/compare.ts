// Compares the grammar's language with that of a second one, such as the answer to an exercise.

import { html } from "../dom";
import { Editor } from "../editor";
import { takeFiles } from "../files";
import { diagnosticItems } from "../grammar-panel";
import { headline, type Page, SearchTime, tryButton, type View } from "./view";

export function compareView(page: Page): View {
  const time = new SearchTime(page);
  const editor = new Editor(page.store, "second", {
    label: "Second grammar",
    placeholder: "Type, paste or drop a second grammar",
  });
  const frame = html("div", { class: "second" }, editor.view.dom);
  const open = takeFiles(frame, "Open a second grammar", ({ text }) =>
    page.store.update({ second: text }),
  );
  return {
    id: "compare",
    title: "Compare",
    controls: [html("h3", {}, "Second grammar"), time.control, open, frame],
    dependsOn: (state) => state.second,
    async render({ state, ask, show }) {
      editor.underline([]);
      if (state.second.trim() === "") {
        return show(
          html(
            "p",
            { class: "notice" },
            "Give a second grammar, to look for a sentence that only one of the two has.",
          ),
        );
      }
      await time.run(async (milliseconds) => {
        const { diagnostics, result } = await ask("compare", {
          second: state.second,
          milliseconds,
        });
        editor.underline(diagnostics);
        show(
          result && headline(result),
          result?.witness != null &&
            html("p", { class: "caption" }, "Try ", tryButton(page, result.witness)),
          html("ul", { class: "diagnostics" }, ...diagnosticItems(diagnostics, editor)),
        );
        return result;
      });
    },
  };
}
