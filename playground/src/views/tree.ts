// The parse trees of the current input.

import { drawTree } from "./drawing";
import { Stepper, treeChoice } from "./stepper";
import { exportButtons, inputStrip, type Page, type View } from "./view";

export function treeView({ store, markInput }: Page): View {
  const stepper = new Stepper(store);
  const exports = exportButtons(store, (state) => ({ kind: "tree", ...treeChoice(state) }), [
    "latex",
    "svg",
  ]);
  return {
    id: "tree",
    title: "Tree",
    controls: [stepper.element, exports],
    dependsOn: treeChoice,
    render: (rendering) =>
      stepper.around(rendering, async () => {
        const choice = treeChoice(rendering.state);
        const outline = await rendering.ask("tree", choice);
        const strip = inputStrip(choice.input);
        const drawing = drawTree(outline, "Parse tree", (span) => {
          strip.mark(span);
          markInput(span);
        });
        rendering.show(strip.element, drawing);
        return outline.standing;
      }),
  };
}
