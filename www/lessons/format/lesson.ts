/** A lesson, as `parseLesson` reads it from Markdown. Lines count from 1. The HTML is not yet sanitised. */

import type { Scene } from "../../types/api.ts";
import type { Tolerance } from "../homework/numbers.ts";

/** What the element beside the text is to show. */
export interface Figure {
  scene: Scene;
  /** The only views to show, as the element's attribute `views` lists them. */
  views?: string;
  /** The only options and constants that get a control. */
  controls?: string[];
  /** Where it was last set. For a `scene` block, that is the first line inside it. */
  line: number;
}

export interface Prose {
  kind: "prose";
  html: string;
}

export interface TaskBase {
  /** Short, and the same in every language. It changes only if the task or its problem does. */
  id: string;
  line: number;
  /** What it is worth in homework, if the lesson says. */
  marks?: number;
}

export interface Prediction extends TaskBase {
  kind: "predict";
  questionHtml: string;
  answersHtml: string[];
  right: number;
  /** Settings that hold until it is answered, and that hide what would give the answer away. */
  before: string;
  /** Once it is answered. */
  figure: Figure;
}

export interface Exercise extends TaskBase {
  kind: "exercise";
  /** Where the student begins. */
  figure: Figure;
  check: string;
  checkLine: number;
  /** The only options and constants that the student may change; also `start` and `method`. */
  change?: string[];
  solution: Figure;
  hintHtml: string;
  doneHtml: string;
}

export interface Question extends TaskBase {
  kind: "question";
  questionHtml: string;
  /** An expression for a number or a point. */
  answer: string;
  answerLine: number;
  tolerance: Tolerance;
  /** How many answers may be given, if there is a limit. */
  tries?: number;
  /** Settings that hold until it is answered. With none, the figure is not locked. */
  before: string;
  /** Once it is answered. The answer is of this figure's run. */
  figure: Figure;
  /** Whether that differs from the figure before it. */
  hasShow: boolean;
  hintHtml: string;
  doneHtml: string;
}

export type Task = Prediction | Exercise | Question;

export interface Screen {
  line: number;
  titleHtml: string;
  figure: Figure;
  parts: (Prose | Task)[];
}

/** Something that the text says of a scene. `shown` is the text that stands for the expression. */
export interface Claim {
  line: number;
  scene: Scene;
  expression: string;
  shown: string;
}

export interface Mistake {
  line: number;
  message: string;
}

/** A scene, a setting or an expression, which a translation takes from the same place in its original. */
export interface Code {
  /** Such as `scene`, `set` or `check`. */
  name: string;
  text: string;
}

export interface Lesson {
  titleHtml: string;
  summaryHtml: string;
  screens: Screen[];
  sourcesHtml: string;
  /** A phrase is an element whose `data-scene` counts into these. */
  phrases: Figure[];
  claims: Claim[];
  mistakes: Mistake[];
  code: Code[];
  /** The prose of the screens without its mathematics, phrases and claims. */
  plain: string;
}

export function tasksOf({ parts }: Screen): Task[] {
  return parts.filter((part) => part.kind !== "prose");
}
