// The leftmost or rightmost derivation of the current input, with the rule of each step.

import { checkbox } from "../controls";
import { html, inBatches, line, shortened } from "../dom";
import type { Subject } from "../protocol";
import type { State } from "../state";
import { Stepper, treeChoice } from "./stepper";
import { exportButtons, type Page, type View } from "./view";

function subjectOf(state: State): Subject & { kind: "derivation" } {
  return { kind: "derivation", tree: treeChoice(state), rightmost: state.rightmost };
}

export function derivationView({ store }: Page): View {
  const stepper = new Stepper(store);
  return {
    id: "derivation",
    title: "Derivation",
    controls: [
      stepper.element,
      checkbox(store, "rightmost", "Rightmost"),
      exportButtons(store, subjectOf, ["latex"]),
    ],
    dependsOn: subjectOf,
    render: (rendering) =>
      stepper.around(rendering, async () => {
        const { forms, rules, standing } = await rendering.ask(
          "derivation",
          subjectOf(rendering.state),
        );
        const list = inBatches(
          html("div", { class: "steps" }),
          forms,
          ({ symbols, next }, step) => {
            const shown = symbols.map(line);
            if (next !== null) shown[next]?.classList.add("next");
            const rule = rules[step - 1];
            return html(
              "div",
              { class: "step" },
              html("span", { class: "sign" }, step > 0 && "⇒"),
              html("span", { class: "form" }, ...shown.flatMap((symbol) => [symbol, " "])),
              html(
                "span",
                { class: "rule" },
                rule ? `(${rule[0]}) ${shortened(rule[1], 80).replace(" -> ", " → ")}` : null,
              ),
            );
          },
        );
        const numbers = shortened(rules.map(([number]) => number).join(" "));
        const order = rendering.state.rightmost ? "Rightmost" : "Leftmost";
        rendering.show(
          list,
          html(
            "p",
            { class: "caption" },
            `${order} derivation, as rule numbers: ${numbers || "none"}`,
          ),
        );
        return standing;
      }),
  };
}
