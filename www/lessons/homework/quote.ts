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

const NUMBER = String.raw`[-+−]?[\d.]+(?:,\d+)?(?:e[-+]?\d+)?(?: */ *[\d.]+)?`;
const VECTOR_OR_MATRIX = String.raw`\[[-+−\d.,;/e \][]*\]`;
/**
 * `let a = 2`, `where a = 2`, or `a = 2` as a statement of its own; in a scene's JSON too. It gives what stands before
 * the value, the word `let`, the name, and the value if that is written out.
 */
const CONSTANT = new RegExp(
  String.raw`((?:(?:^|\\n|[,;"])\s*(?:(let|seja)\s+)?|\b(?:where|onde|and)\s+)([\p{L}_][\p{L}\p{N}_]*)\s*=\s*)` +
    String.raw`((?:${NUMBER}|${VECTOR_OR_MATRIX})(?=\s*(?:$|[,;#%"∈]|\\n|(?:in|em|and)\b)))?`,
  "gu",
);

export interface FilledText {
  text: string;
  /** The names that a scene defines, and has taken the student's value for. */
  constants: Set<string>;
  mistakes: Mistake[];
}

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

export function withValues(text: string, values: Values, t: Translate): FilledText {
  const lines = text.split(/\r\n?|\n/);
  const mistakes: Mistake[] = [];
  const constants = new Set<string>();
  const rewrite = (line: number, change: (old: string) => string): void => {
    try {
      lines[line - 1] = change(lines[line - 1] ?? "");
    } catch (thrown) {
      mistakes.push({ line, message: thrown instanceof ExpressionError ? thrown.say(t) : String(thrown) });
    }
  };
  const constant = (
    whole: string,
    start: string,
    word: string,
    name: string,
    old: string,
    at: number,
    line: string,
  ): string => {
    const value = values[name];
    if (!Object.hasOwn(values, name) || (!old && (!word || line.includes("{{", at)))) return whole;
    // The scene would keep its own value, while the text quotes the student's.
    if (!old) throw new ExpressionError((t) => t("“{}” is drawn, so give it a plain number here.", name));
    constants.add(name);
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
  return { text: lines.join("\n"), constants, mistakes };
}

/** The names that stand between double braces. */
export function quotedNames(text: string): Set<string> {
  return new Set(namesIn(text.match(QUOTATION)?.join() ?? ""));
}

export function namesIn(expression: string): string[] {
  return expression.match(/[\p{L}_][\p{L}\p{N}_]*/gu) ?? [];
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
