// A normal form with its worked steps.

import { labelled } from "../controls";
import { html, inBatches, line } from "../dom";
import type { Block, Subject } from "../protocol";
import type { State } from "../state";
import { exportButtons, methodMenu, type Page, type View } from "./view";

function subjectOf({ form, method }: State): Subject & { kind: "steps" } {
  return { kind: "steps", form, method };
}

function showBlock(block: Block): HTMLElement {
  if ("title" in block) return html("h3", { class: "title" }, block.title);
  if ("heading" in block) return html("h4", {}, block.heading);
  if ("paragraph" in block) return html("p", { class: "caption" }, block.paragraph);
  return html("div", { class: "listing" }, line(block.line));
}

export function formsView({ store, forms }: Page): View {
  return {
    id: "forms",
    title: "Normal forms",
    controls: [
      labelled("Form", forms.element),
      methodMenu(store),
      exportButtons(store, subjectOf, ["latex", "markdown"]),
    ],
    dependsOn: subjectOf,
    async render({ state, ask, show }) {
      const { blocks } = await ask("steps", subjectOf(state));
      show(inBatches(html("article"), blocks, showBlock));
    },
  };
}
