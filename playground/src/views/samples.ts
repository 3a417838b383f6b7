// The shortest sentences of the grammar, or random ones of a given length.

import { labelled } from "../controls";
import { button, html } from "../dom";
import { type Page, tryButton, type View } from "./view";

const LONGEST = 5_000;

export function samplesView(page: Page): View {
  let seed = 0;
  const field = html("input", { type: "number", min: 0, max: LONGEST, placeholder: "shortest" });
  field.addEventListener("input", page.refresh);
  const draw = button("Draw at random", () => {
    seed += 1;
    field.value ||= "12";
    page.refresh();
  });
  return {
    id: "samples",
    title: "Samples",
    controls: [labelled("Length", field), draw],
    dependsOn: () => null,
    async render({ ask, show }) {
      const wanted = Math.min(Math.max(Math.trunc(field.valueAsNumber), 0), LONGEST);
      const length = Number.isNaN(wanted) ? null : wanted;
      const { sentences } = await ask("samples", { length, seed });
      const groups = [...new Set(sentences.map((it) => it.length))].flatMap((length) => {
        const alike = sentences.filter((it) => it.length === length);
        return [
          html("dt", {}, `Length ${length}`),
          html("dd", {}, ...alike.map(({ text }) => tryButton(page, text))),
        ];
      });
      const which =
        length === null
          ? `The first ${sentences.length} sentences, shortest first`
          : "Random sentences";
      show(
        html("p", { class: "caption" }, `${which}. Choose one to add it to the inputs.`),
        html("dl", {}, ...groups),
      );
    },
  };
}
