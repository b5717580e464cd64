export type Text = string;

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

export interface Standing {
  nameHtml: string;
  colour: string;
  headline: string;
  cellsHtml: string[];
  outcomeHtml: string;
  isElsewhere: boolean;
}
