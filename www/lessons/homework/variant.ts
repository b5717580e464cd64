/** A lesson as one student has it. */

import { type Translate, translator } from "../../i18n/language.ts";
import { withBudget } from "../expression/budget.ts";
import type { Lesson, Mistake } from "../format/lesson.ts";
import { type ParseOptions, parseLesson } from "../format/parse.ts";
import { blocksOf, readHomeworkBlock } from "./block.ts";
import { draw, type Values } from "./draw.ts";
import { withValues } from "./quote.ts";

export interface Variant extends Lesson {
  /** Only for a lesson that has a `homework` block. */
  homework?: { line: number; values: Values; pass?: number };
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
  const isDrawn = mistakes.length + ofDraw.length === 0;
  return {
    text: filled.text,
    original: original && withBudget(() => withValues(original, values, t)).text,
    homework: { line: block.line, values, pass: read.pass },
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
