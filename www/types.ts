/** The shapes that cross from Rust. A field that ends in `Html` is markup in which users' text is already escaped. */

export type Status = "converged" | "step-limit" | "stalled" | "infeasible" | "unbounded" | "diverged" | "undefined";
export type OptionValue = number | string | boolean | number[];

export interface View {
  step?: number;
  window?: { x: [number, number]; y: [number, number] } | null;
  framed?: boolean;
  follow?: boolean;
  levels?: "subproblem" | "objective";
  axes?: [number, number];
  panels?: string[];
  multipliers?: [number, number];
  thetas?: string[];
  point?: number;
}

/** A matrix and a response, given or generated. */
export interface Data {
  M?: number[][];
  b?: number[];
  random?: { rows?: number; columns: number; nonzero?: number; noise?: number; seed?: number };
  names?: string[];
  response?: string;
  center?: boolean;
  scale?: boolean;
}

export interface Scene {
  version?: number;
  problem: string | { lasso: Data & { alpha?: number; A?: number[][] | "differences" } } | { basis_pursuit: Data };
  method?: string;
  options?: Record<string, OptionValue>;
  start?: number[];
  view?: View;
}

export interface Evaluations {
  function: number;
  gradient: number;
  hessian: number;
}

export interface Step {
  k: number;
  x: number[];
  value: number;
  violation: number;
  multipliers?: number[];
  weights?: number[];
  parameters?: Record<string, number>;
  notes?: string[];
  evaluations: Evaluations;
  /** The numbers and lists that only some methods report. */
  [name: string]: unknown;
}

export interface Trace {
  method: string;
  status: Status;
  message: string;
  notes: string[];
  variables: string[];
  x: number[];
  value: number;
  multipliers: number[];
  weights?: number[];
  coefficients?: number[];
  intercept?: number;
  evaluations: Evaluations;
  steps: Step[];
}

export interface Refusal {
  message: string;
  html?: string;
  place?: { line: number; column: number; text: string } | null;
}

export interface MenuEntry {
  id: string;
  name: string;
  group: string;
  remark: string | null;
}

export interface Control {
  name: string;
  labelHtml: string;
  about: string;
  prominent: boolean;
  range: [number, number] | null;
  log: boolean;
  flag: boolean;
  choices: string[];
  free: boolean;
  example: string;
}

export interface Outline {
  /** `null` for data. */
  text: string | null;
  titleHtml: string;
  movable: boolean;
  goal: string;
  variables: string[];
  objectiveHtml: string;
  constraints: { html: string; nameHtml: string; colour: string }[];
  definitionsHtml: string[];
  notesHtml: string[];
  sliders: Control[];
  method: string;
  summaryHtml: string;
  authors: string;
  subproblemHtml: string;
  objectiveNameHtml: string;
  methods: MenuEntry[];
  options: Control[];
}

export interface PromiseCard {
  titleHtml: string;
  claimHtml: string;
  numbersHtml: string;
  verdict: "held" | "broken" | "not-yet" | "void";
  hypotheses: [html: string, met: boolean | null][];
}

export interface Panel {
  id: string;
  wide: boolean;
  controls: { label: string; choices: [value: string, name: string][]; chosen: string; placeholder: string | null }[];
}

export interface Description {
  step: number;
  last: number;
  progress: number;
  status: Status | null;
  headline: string;
  messageHtml: string;
  stepNotesHtml: string[];
  options: Record<string, string>;
  sliders: string[];
  nowHtml: Record<string, string>;
  start: string | null;
  infeasible: [first: number, last: number][];
  milestones: [step: number, html: string][];
  linesHtml: [rule: string, numbers: string][];
  promises: PromiseCard[];
  views: [id: string, title: string][];
  panels: Panel[];
  hasSubproblem: boolean;
  levels: "subproblem" | "objective";
  follow: boolean;
  axes: [number, number] | null;
}

export interface Table {
  headingsHtml: string[];
  rows: [step: number, feasible: boolean, cells: string[]][];
}

/** What the user has said of a table. The names and values are those of the command line's flags. */
export interface TableChoices {
  header?: string;
  decimal?: string;
  ignore?: string[];
  response?: string;
  fit?: string;
  center?: boolean;
  scale?: boolean;
}

export interface TablePreview {
  notesHtml: string[];
  columns: [number: number, name: string, firstValues: string[]][];
  rows: number;
  response: number;
  fit: string;
}
