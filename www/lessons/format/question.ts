/** The `question` block, which asks for a number or a point. */

import { readTolerance, type Tolerance } from "../homework/numbers.ts";
import type { Figure, Question } from "./lesson.ts";
import type { Reader } from "./reader.ts";
import type { Block } from "./sections.ts";

const DEFAULT_TOLERANCE: Tolerance = { size: 0.01, isRelative: true };

export function readQuestion(block: Block, reader: Reader, start: Figure): Question {
  const { t } = reader;
  reader.expectFields(block, ["ask", "answer", "tolerance", "tries", "before", "show", "hint", "done"]);
  const code = (name: string) => reader.code(name, block.field(name));
  const questionHtml = reader.inline(block.field("ask"));
  if (!questionHtml) reader.mistake(block.line, t("A question needs a line “{}”.", "ask:"));
  const [answer, margin, limit, before] = [code("answer"), code("tolerance"), code("tries"), code("before")];
  if (!answer.text) reader.mistake(block.line, t("A question needs a line “{}”.", "answer:"));
  else reader.isExpression(answer);

  const tolerance = margin.text ? readTolerance(margin.text) : DEFAULT_TOLERANCE;
  if (!tolerance)
    reader.mistake(margin.line, t("A tolerance is a positive number or a percentage, such as 0.01 or 2%."));
  const tries = /^\s*[1-9]\d?\s*$/.test(limit.text) ? Number(limit.text) : undefined;
  if (limit.text && !tries) reader.mistake(limit.line, t("The number of tries is a whole number from 1 to 99."));
  const isReadable = reader.applied(start, before) !== start;

  const hintHtml = reader.inline(block.field("hint"));
  const show = code("show");
  const figure = reader.applied(start, show);
  reader.base = reader.current = figure;
  return {
    kind: "question",
    id: reader.taskId("question", answer.text.trim(), show.text.trim()),
    line: block.line,
    questionHtml,
    answer: answer.text.trim(),
    answerLine: answer.line,
    tolerance: tolerance ?? DEFAULT_TOLERANCE,
    tries,
    before: isReadable ? before.text.trim() : "",
    figure,
    hasShow: show.text !== "",
    hintHtml,
    doneHtml: reader.inline(block.field("done")),
  };
}
