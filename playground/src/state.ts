// All that a link carries, and who is told when it changes.

import type { GrammarFile, Setup } from "./protocol";

export const BLANK = {
  grammar: "",
  /** Its extension is a hint at the notation. */
  fileName: "grammar",
  /** More files of the same grammar. */
  extraFiles: [] as GrammarFile[],
  notation: "",
  start: "",
  epsilon: "",
  skip: "",
  ignoreCase: false,
  noPrecedence: false,
  unit: "",
  sentential: false,
  inputs: "",
  /** Whether each line is an input. */
  lines: true,
  /** The line whose input the views show, from 0. */
  line: 0,
  view: "tree",
  /** Which tree of that input, from 0. */
  tree: 0,
  rightmost: false,
  form: "cnf",
  method: "textbook",
  /** The grammar to compare with. */
  second: "",
};

export type State = typeof BLANK;

/** The state in a value that anyone may have written. What has the wrong type is left blank. */
export function restore(value: unknown): State {
  const given: Record<string, unknown> = Object(value);
  const isFile = (file: Partial<GrammarFile> | null): boolean =>
    typeof file?.name === "string" && typeof file.text === "string";
  const fits = (blank: unknown, found: unknown): boolean => {
    if (Array.isArray(blank))
      return Array.isArray(found) && found.length <= 50 && found.every(isFile);
    if (typeof blank === "number") return Number.isSafeInteger(found) && Number(found) >= 0;
    return typeof found === typeof blank;
  };
  const fields = Object.entries(BLANK).map(([key, blank]) => [
    key,
    fits(blank, given[key]) ? given[key] : blank,
  ]);
  return Object.fromEntries(fields);
}

export function setupOf(state: State): Setup {
  const { notation, start, epsilon, skip, ignoreCase, noPrecedence, unit, sentential } = state;
  const files = [{ name: state.fileName, text: state.grammar }, ...state.extraFiles];
  return { files, notation, start, epsilon, skip, ignoreCase, noPrecedence, unit, sentential };
}

export function inputsOf(state: State): string[] {
  return state.lines ? state.inputs.split(/\r?\n/) : [state.inputs];
}

/** The input that the views show. */
export function inputOf(state: State): string {
  const inputs = inputsOf(state);
  return inputs[Math.min(state.line, inputs.length - 1)] ?? "";
}

export class Store {
  private readonly listeners: ((state: State) => void)[] = [];

  constructor(public state: State) {}

  update(change: Partial<State>): void {
    const old = this.state;
    if (Object.entries(change).every(([key, value]) => old[key as keyof State] === value)) return;
    const next = { ...old, ...change };
    // A tree's number means nothing for another input or grammar.
    if (!("tree" in change) && next.tree > 0) {
      const subject = (state: State): string => JSON.stringify([setupOf(state), inputOf(state)]);
      if (subject(old) !== subject(next)) next.tree = 0;
    }
    this.state = next;
    for (const listener of this.listeners) listener(this.state);
  }

  /** Calls `listener` now, and whenever what `select` picks has changed. */
  watch<T>(select: (state: State) => T, listener: (picked: T) => void): void {
    let last: string | undefined;
    const check = (state: State): void => {
      const picked = select(state);
      const key = JSON.stringify(picked);
      if (key === last) return;
      last = key;
      listener(picked);
    };
    this.listeners.push(check);
    check(this.state);
  }
}
