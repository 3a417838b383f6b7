// The menu of examples. The first is what a new visitor sees.

import date from "../examples/date.txt";
import exercise from "../examples/exercise.txt";
import language from "../examples/language.txt";
import notes from "../examples/notes.txt";
import weighted from "../examples/weighted.txt";
import { BLANK, type State } from "./state";

export const FIRST: State = {
  ...BLANK,
  grammar: exercise,
  inputs: "a+b*ab\n(a+b)*a\na+*b",
  second: "E -> E+T | T\nT -> T*F | F\nF -> (E) | a | b\n",
};

export const EXAMPLES: Record<string, State> = {
  "A course exercise": FIRST,
  "Lecture notes in LaTeX": { ...BLANK, grammar: notes, inputs: "aabb\nb\nba", view: "forms" },
  "A date in ABNF": { ...BLANK, grammar: date, inputs: "2024-02-29\n2024-04-31\n24-01-01" },
  "Tokens and precedence": {
    ...BLANK,
    grammar: language,
    inputs: "x = 1 + 2 * y ^ 2;\nwhile n < 10 { n = n + 1; }\nx = 1 < 2 < 3;",
  },
  "A weighted grammar": {
    ...BLANK,
    grammar: weighted,
    unit: "words",
    inputs: "we watch the heron with a lens\nwe watch a heron near the pond with a lens\nwe watch",
  },
};
