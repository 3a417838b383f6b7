// What the page asks of the library, and what it is told. crates/kasami-playground answers.

/** UTF-16 offsets. */
export type Span = [from: number, to: number];

export interface GrammarFile {
  name: string;
  text: string;
}

/** A grammar and how it is read. An empty setting is left to the library. */
export interface Setup {
  files: GrammarFile[];
  notation: string;
  start: string;
  epsilon: string;
  skip: string;
  ignoreCase: boolean;
  noPrecedence: boolean;
  unit: string;
  sentential: boolean;
}

export type Part = [role: "name" | "terminal" | "sign" | "words", text: string, subscript?: string];
export type Line = Part[];

export interface Diagnostic {
  severity: "error" | "warning" | "info";
  message: string;
  details: string[];
  /** Null unless it is in the editor. */
  span: Span | null;
  place: string | null;
}

export interface Rejection {
  verdict: "rejected";
  span: Span;
  line: number;
  column: number;
  problem: string;
  expected: string | null;
  hint: string | null;
}

export type Verdict = { verdict: "accepted" } | { verdict: "unknown"; problem: string } | Rejection;

export interface Check {
  choices: { notations: string[]; forms: [name: string, title: string][] };
  diagnostics: Diagnostic[];
  /** Null if it does not load. */
  grammar: { notation: string; unit: string } | null;
  verdicts: Verdict[];
}

export interface Outline {
  labels: Line[];
  /** Four numbers a node, parents first: its label, the index after its descendants, its span. */
  nodes: ArrayLike<number>;
  /** The first node at which another tree differs. */
  split: number | null;
}

/** One tree among those of its input. */
export interface Standing {
  ambiguous: boolean;
  /** The natural logarithm, if the grammar has weights. */
  logWeight: number | null;
}

export interface Derivation {
  forms: { symbols: Line[]; next: number | null }[];
  /** The rule of each step. */
  rules: [number: number, text: string][];
  standing: Standing;
}

export interface Table {
  /** The cells by the length of their span less one, and then by its start. Null if too many. */
  rows: Line[][] | null;
  steps: string[];
  spans: Span[];
  rules: Line[];
  accepted: boolean;
}

export type Block =
  { title: string } | { heading: string } | { paragraph: string } | { line: Line };

/** The result of a search. */
export interface Finding<Witness> {
  summary: string;
  /** Whether the absence of a witness is proved. */
  complete: boolean;
  /** Whether there is a witness, and none is shorter. */
  shortest: boolean;
  remarks: string[];
  witness: Witness | null;
}

export interface Ambiguity {
  text: string;
  trees: Outline[];
  /** Where the rules are written at which the trees part. */
  rules: (Span | null)[];
}

export interface TreeChoice {
  input: string;
  index: number;
}

interface Subjects {
  tree: TreeChoice;
  derivation: { tree: TreeChoice; rightmost: boolean };
  table: { input: string; method: string };
  steps: { form: string; method: string };
}

export type Subject = { [Kind in keyof Subjects]: { kind: Kind } & Subjects[Kind] }[keyof Subjects];
export type Format = "latex" | "markdown" | "svg";

export interface Questions extends Subjects {
  check: { inputs: string[] };
  count: { input: string };
  facts: object;
  samples: { length: number | null; seed: number };
  ambiguity: { milliseconds: number };
  compare: { second: string; milliseconds: number };
  export: { subject: Subject; format: Format };
}

export interface Answers {
  check: Check;
  tree: Outline & { standing: Standing };
  count: { count: string };
  derivation: Derivation;
  table: Table;
  facts: { rows: [label: string, value: string][] };
  steps: { blocks: Block[] };
  samples: { sentences: { text: string; length: number }[] };
  ambiguity: Finding<Ambiguity>;
  compare: { diagnostics: Diagnostic[]; result: Finding<string> | null };
  export: { text: string };
}

export type Kind = keyof Answers;

/** From the page to a worker. */
export interface Job {
  module: WebAssembly.Module;
  request: { setup: Setup; question: { kind: Kind } };
}

/** From a worker. After a crash, the worker is of no further use. */
export type Reply = { answer: unknown } | { error: string; crashed: boolean };
