// A shortest sentence with two trees, side by side, or that there is none.

import { html } from "../dom";
import { drawTree } from "./drawing";
import { headline, inputStrip, type Page, searchTime, tryButton, type View } from "./view";

export function ambiguityView(page: Page): View {
  const time = searchTime(page);
  return {
    id: "ambiguity",
    title: "Ambiguity",
    controls: [time.control],
    dependsOn: () => null,
    async render({ ask, show }) {
      const finding = await ask("ambiguity", { seconds: time.seconds() });
      const { witness } = finding;
      if (!witness) return show(headline(finding));
      const strip = inputStrip(witness.text);
      const trees = witness.trees.map((outline, index) =>
        drawTree(outline, index === 0 ? "First tree" : "Second tree", strip.mark),
      );
      page.markGrammar(witness.rules.filter((span) => span !== null));
      const caption = "They part at the dashed node, by the marked rules. Try ";
      show(
        headline(finding),
        strip.element,
        html("div", { class: "pair" }, ...trees),
        html("p", { class: "caption" }, caption, tryButton(page, witness.text)),
      );
    },
  };
}
