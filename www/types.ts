/** The shapes that cross from Rust. A field that ends in `Html` is markup in which users' text is already escaped. */

import type { Status } from "./api.ts";

export interface Refusal {
  message: string;
  html?: string;
  place?: { line: number; column: number; text: string } | null;
}

export interface MenuEntry {
  id: string;
  name: string;
  group: string;
}

export interface Control {
  name: string;
  labelHtml: string;
  about: string;
  prominent: boolean;
  range: [number, number] | null;
  log: boolean;
  flag: boolean;
  choices: [value: string, name: string][];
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

export interface Standing {
  nameHtml: string;
  colour: string;
  headline: string;
  cellsHtml: string[];
}
