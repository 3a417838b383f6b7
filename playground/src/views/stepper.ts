// Steps through the trees of an ambiguous input.

import { button, html, shortened } from "../dom";
import type { Standing, TreeChoice } from "../protocol";
import { inputOf, type State, type Store } from "../state";
import type { Rendering } from "./view";

export function treeChoice(state: State): TreeChoice {
  return { input: inputOf(state), index: state.tree };
}

/** e to the power `log`, which may be too small for a number. */
function power(log: number): string {
  return Math.abs(log) < 700 ? `${Number(Math.exp(log).toPrecision(3))}` : `e^${log.toFixed(1)}`;
}

export class Stepper {
  readonly element: HTMLElement;
  private readonly label = html("span", { role: "status" });
  private readonly previous: HTMLElement;
  private readonly next: HTMLElement;

  constructor(store: Store) {
    // Not `disabled`, which would drop the focus at the last tree.
    const step = (sign: string, label: string, by: number): HTMLElement => {
      const move = (): void => {
        if (element.ariaDisabled !== "true")
          store.update({ tree: Math.max(0, store.state.tree + by) });
      };
      const element = button(sign, move, { "aria-label": label });
      return element;
    };
    this.previous = step("‹", "Previous tree", -1);
    this.next = step("›", "Next tree", 1);
    this.element = html("span", { class: "stepper" }, this.previous, this.next, this.label);
  }

  /** Runs `show`, which says whether there are other trees, and only then counts them. */
  async around({ state, ask }: Rendering, show: () => Promise<Standing>): Promise<void> {
    const number = state.tree + 1;
    this.previous.ariaDisabled = `${number === 1}`;
    let standing: Standing;
    try {
      standing = await show();
    } catch (error) {
      this.say("", false);
      throw error;
    }
    const weight = standing.logWeight === null ? "" : `, with weight ${power(standing.logWeight)}`;
    if (!standing.ambiguous) return this.say(`The only tree${weight}`, false);
    this.say(`Tree ${number} of several${weight}`, true);
    // The tree stays if counting is stopped or reaches a limit.
    const answer = await ask("count", { input: inputOf(state) }).catch(() => undefined);
    if (!answer) return;
    const { count } = answer;
    const digits = count.length > 24 ? `${shortened(count, 6)} (${count.length} digits)` : count;
    this.say(
      `Tree ${number} of ${count === "infinite" ? "infinitely many" : digits}${weight}`,
      count !== `${number}`,
    );
  }

  private say(text: string, hasNext: boolean): void {
    this.label.textContent = text;
    this.next.ariaDisabled = `${!hasNext}`;
  }
}
