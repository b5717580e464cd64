/** Writes a student's numbers into a lesson's text. Every line stays where it is, so a mistake keeps its line number. */

import type { Translate } from "../../i18n/language.ts";
import { paid, withBudget } from "../expression/budget.ts";
import { ExpressionError } from "../expression/error.ts";
import { evaluate } from "../expression/evaluate.ts";
import type { Mistake } from "../format/lesson.ts";
import { blocksOf } from "./block.ts";
import type { Values } from "./draw.ts";

/** `{{a + 1}}`. With a backslash inside, the braces are LaTeX's. */
const QUOTATION = /\{\{([^{}\\\n]+)\}\}/g;

/** `let a = 2`, `where a = 2` or `a = 2`, where the value is one number; in a scene's JSON too. */
const CONSTANT =
  /((?:^|\\n|[\s,;"])([\p{L}_][\p{L}\p{N}_]*) *= *)[-+−]?[\d.]+(?:,\d+)?(?:e[-+]?\d+)?(?: *\/ *[\d.]+)?(?= *(?:$|[,;#%"∈]|\\n|(?:in|em)\b))/gu;

/** A number has ten digits at most, so that 0.1 + 0.2 reads as 0.3. */
function written(value: unknown): string {
  if (typeof value === "string") return value.replace(/[\r\n]/g, " ");
  if (typeof value === "boolean") return String(value);
  if (Array.isArray(value))
    return value.map((entry) => (Array.isArray(entry) ? `[${written(entry)}]` : written(entry))).join(", ");
  if (Number.isFinite(value)) return String(Number((value as number).toPrecision(10)));
  throw new ExpressionError((t) => t("This has no number to show."));
}

/** Whether a negative number between these would be misread, as in `x - -2`, `3-2` for 3 × (−2), or `-2^2`. */
function needsParentheses(before: string, after: string): boolean {
  return /\S *[-+−] *$|[\p{L}\p{N})]$/u.test(before) || /^ *(\^|\*\* *[\d(])/.test(after);
}

export function withValues(text: string, values: Values, t: Translate): { text: string; mistakes: Mistake[] } {
  const lines = text.split(/\r\n?|\n/);
  const mistakes: Mistake[] = [];
  const rewrite = (line: number, change: (old: string) => string): void => {
    try {
      lines[line - 1] = change(lines[line - 1] ?? "");
    } catch (thrown) {
      mistakes.push({ line, message: thrown instanceof ExpressionError ? thrown.say(t) : String(thrown) });
    }
  };
  const constant = (whole: string, start: string, name: string): string => {
    const value = values[name];
    if (!Object.hasOwn(values, name)) return whole;
    return start + (Array.isArray(value) ? `[${written(paid(value))}]` : written(paid(value)));
  };
  const quotation = (whole: string, expression: string, at: number, line: string): string => {
    const shown = written(paid(evaluate(expression, values)));
    const [before, after] = [line.slice(Math.max(0, at - 9), at), line.slice(at + whole.length, at + whole.length + 9)];
    return /^-[\d.e+-]+$/.test(shown) && needsParentheses(before, after) ? `(${shown})` : shown;
  };

  for (const block of blocksOf(text, ["homework", "scene"])) {
    if (block.kind === "homework")
      lines.fill("", block.line - 1, block.line + block.lines.length + Number(block.isClosed));
    else {
      const end = block.lines.findIndex(({ text }) => text.trim() === "---");
      const isSaved = block.body.text.trimStart().startsWith("{");
      for (const { line } of block.lines.slice(0, end >= 0 ? end : isSaved ? undefined : 0))
        rewrite(line, (old) => old.replace(CONSTANT, constant));
    }
  }
  for (let line = 1; line <= lines.length; line++) rewrite(line, (old) => old.replace(QUOTATION, quotation));
  return { text: lines.join("\n"), mistakes };
}

/** `a = 2; b = 0.5`. */
export function valuesText(values: Values): string {
  const entry = ([name, value]: [string, unknown]): string[] => {
    try {
      return [`${name} = ${written(withBudget(() => paid(value)))}`];
    } catch {
      // It is a function, or something else that only other lines of the block use.
      return [];
    }
  };
  return Object.entries(values).flatMap(entry).join("; ");
}
