// A shortest sentence with two trees, side by side, or that there is none.

import { html } from "../dom";
import type { Ambiguity } from "../protocol";
import { drawTree } from "./drawing";
import { headline, inputStrip, type Page, SearchTime, tryButton, type View } from "./view";

export function ambiguityView(page: Page): View {
  const time = new SearchTime(page);
  return {
    id: "ambiguity",
    title: "Ambiguity",
    controls: [time.control],
    dependsOn: () => null,
    render: ({ ask, show }) =>
      time.run(async (milliseconds) => {
        const finding = await ask("ambiguity", { milliseconds });
        page.markGrammar(finding.witness?.rules.filter((span) => span !== null) ?? []);
        show(headline(finding), ...(finding.witness ? evidence(page, finding.witness) : []));
        return finding;
      }),
  };
}

function evidence(page: Page, { text, trees }: Ambiguity): HTMLElement[] {
  const strip = inputStrip(text);
  const drawings = trees.map((outline, index) =>
    drawTree(outline, index === 0 ? "First tree" : "Second tree", strip.mark),
  );
  const caption = "They part at the dashed node, by the marked rules. Try ";
  return [
    strip.element,
    html("div", { class: "pair" }, ...drawings),
    html("p", { class: "caption" }, caption, tryButton(page, text)),
  ];
}
