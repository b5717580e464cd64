/** A lesson as one student has it. */

import { type Translate, translator } from "../../i18n/language.ts";
import { withBudget } from "../expression/budget.ts";
import type { Lesson, Mistake } from "../format/lesson.ts";
import { type ParseOptions, parseLesson } from "../format/parse.ts";
import { blocksOf, type Definition, readHomeworkBlock } from "./block.ts";
import { draw, type Values } from "./draw.ts";
import { namesIn, quotedNames, withValues } from "./quote.ts";

export interface Homework {
  /** Every name of the block. Some may be answers, so these are for the author's eyes. */
  values: Values;
  /** Those that are constants of a scene, which the student needs. */
  constants: Values;
  /** The lines whose names nothing uses. */
  unused: Definition[];
  /** The share of the marks that passes, in per cent. */
  pass?: number;
}

export interface Variant extends Lesson {
  /** Only for a lesson that has a `homework` block. */
  homework?: Homework;
}

function personalised(text: string, original: string | undefined, student: string, t: Translate) {
  const [own, ...others] = blocksOf(text, ["homework"]);
  // A translation takes its numbers from its original, so that a student has the same ones in both.
  const block = blocksOf(original ?? "", ["homework"])[0] ?? own;
  if (!block) return undefined;
  const read = readHomeworkBlock(block, t);
  const mistakes: Mistake[] = [
    ...read.mistakes,
    ...others.map(({ line }) => ({ line, message: t("A lesson has only one homework block.") })),
  ];
  if (!block.isClosed)
    mistakes.push({ line: block.line, message: t("This block is never closed. End it with three backticks.") });
  const { values, mistakes: ofDraw } = withBudget(() => draw(read, student, t));
  const filled = withBudget(() => withValues(text, values, t));
  const filledOriginal = original ? withBudget(() => withValues(original, values, t)) : undefined;
  const constants = new Set([...filled.constants, ...(filledOriginal?.constants ?? [])]);
  const inRules = namesIn(
    [...read.definitions.map(({ rule }) => rule), ...read.requirements.map(({ text }) => text)].join(),
  );
  const quoted = quotedNames(original ?? text);
  const isUsed = (name: string): boolean => constants.has(name) || inRules.includes(name) || quoted.has(name);
  const homework: Homework = {
    values,
    constants: Object.fromEntries(Object.entries(values).filter(([name]) => constants.has(name))),
    unused: read.definitions.filter(({ name }) => !isUsed(name)),
    pass: read.pass,
  };
  const isDrawn = mistakes.length + ofDraw.length === 0;
  return {
    text: filled.text,
    original: filledOriginal?.text,
    homework,
    // Without the numbers, every place that quotes one would be a mistake too.
    mistakes: isDrawn ? filled.mistakes : [...mistakes, ...ofDraw],
    isDrawn,
  };
}

/** Like `parseLesson`, it never throws. A lesson without a `homework` block is the same for everyone. */
export function variantOf(
  text: string,
  student: string,
  { original, t = translator("en") }: ParseOptions = {},
): Variant {
  const own = personalised(text, original, student, t);
  if (!own) return parseLesson(text, { original, t });
  const lesson = parseLesson(own.text, { original: own.original, t });
  const mistakes = [...own.mistakes, ...(own.isDrawn ? lesson.mistakes : [])].sort((a, b) => a.line - b.line);
  return { ...lesson, screens: own.isDrawn ? lesson.screens : [], mistakes, homework: own.homework };
}
