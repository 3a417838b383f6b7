// What `kasami check` says of the grammar.

import { html, sentence, shortened } from "../dom";
import type { View } from "./view";

export function factsView(): View {
  return {
    id: "facts",
    title: "Facts",
    controls: [],
    dependsOn: () => null,
    async render({ ask, show }) {
      const { rows } = await ask("facts", {});
      const entries = rows.flatMap(([label, value]) => [
        html("dt", {}, sentence(label)),
        html("dd", value === "none" ? { class: "none" } : {}, shortened(value)),
      ]);
      show(html("dl", {}, ...entries));
    },
  };
}
