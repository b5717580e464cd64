/** The blocks that ask something of the student. To add a kind, list its reader here and its view in `player/tasks.ts`. */

import type { Exercise, Figure, Prediction, Task } from "./lesson.ts";
import { readQuestion } from "./question.ts";
import type { Reader } from "./reader.ts";
import type { Block } from "./sections.ts";

/** `figure` is the one that the screen has when it comes to the block. */
type TaskReader = (block: Block, reader: Reader, figure: Figure) => Task;

function isSameRun(a: Figure, b: Figure): boolean {
  return JSON.stringify({ ...a.scene, view: null }) === JSON.stringify({ ...b.scene, view: null });
}

function readPrediction(block: Block, reader: Reader, start: Figure): Prediction {
  const { t } = reader;
  reader.expectFields(block, ["ask", "before", "show"]);
  const answers = block.lines.filter(({ text }) => /^[-+] /.test(text));
  const right = answers.findIndex(({ text }) => text.startsWith("+"));
  if (right < 0) reader.mistake(block.line, t("A prediction needs a right answer, marked with +."));
  const questionHtml = reader.inline(block.field("ask"));
  const answersHtml = answers.map(({ text, line }) => reader.inline({ text: text.slice(2), line }));
  const [before, show] = [reader.code("before", block.field("before")), reader.code("show", block.field("show"))];
  // This reports any mistake in them. The player applies them anew to each figure that comes before the answer.
  const isReadable = reader.applied(start, before) !== start;
  const id = reader.taskId("predict", show.text.trim(), answers.length);
  const figure = reader.applied(start, show);
  reader.base = reader.current = figure;
  // If the question is about later steps of the run on view, the charts of that whole run would answer it.
  const byDefault = isSameRun(start, figure) && !start.views ? "views=main" : "";
  return {
    kind: "predict",
    id,
    line: block.line,
    questionHtml,
    answersHtml,
    right,
    before: (isReadable && before.text) || byDefault,
    figure,
  };
}

function readExercise(block: Block, reader: Reader, figure: Figure): Exercise {
  const { t } = reader;
  reader.expectFields(block, ["change", "check", "hint", "solution", "done"]);
  const change = reader.code("change", block.field("change")).text.match(/[^\s,]+/g) ?? undefined;
  const check = reader.code("check", block.field("check"));
  if (check.text) reader.isExpression(check);
  else reader.mistake(block.line, t("An exercise needs a line “check:”."));
  const hintHtml = reader.inline(block.field("hint"));
  const solution = reader.applied(figure, reader.code("solution", block.field("solution")));
  reader.current = solution;
  return {
    kind: "exercise",
    id: reader.taskId("exercise", check.text.trim()),
    line: block.line,
    figure,
    check: check.text.trim(),
    checkLine: check.line,
    change,
    solution,
    hintHtml,
    doneHtml: reader.inline(block.field("done")),
  };
}

export const TASK_READERS: Record<string, TaskReader> = {
  predict: readPrediction,
  exercise: readExercise,
  question: readQuestion,
};

/** The field `marks`, which every kind of task may have. */
export function readMarks(block: Block, reader: Reader): number | undefined {
  const { t } = reader;
  const { text, line } = reader.code("marks", block.field("marks"));
  if (/^\s*\d{1,6}([.,]\d+)?\s*$/.test(text)) return Number(text.replace(",", "."));
  if (text) reader.mistake(line, t("Marks are a number, zero or more."));
  return undefined;
}
