/**
 * Draws one student's numbers. Homework that has been handed out depends on this: an id must keep giving the same
 * numbers in every version, browser and language.
 */

import type { Translate } from "../../i18n/language.ts";
import { ExpressionError } from "../expression/error.ts";
import { evaluate } from "../expression/evaluate.ts";
import type { Mistake } from "../format/lesson.ts";
import type { HomeworkBlock } from "./block.ts";

export type Values = Record<string, unknown>;

/** A requirement that one draw in fifty meets is then missed for fewer than one student in a hundred million. */
const MOST_ATTEMPTS = 1000;

/** Case and spaces do not count, since a student will not type an id the same way twice. */
export function normalisedId(student: string): string {
  return student.normalize("NFKC").toLowerCase().replace(/\s+/g, "");
}

/** A number in [0, 1) that depends on the text alone: FNV-1a, then the final mix of Appleby's MurmurHash3. */
function uniform(seed: string): number {
  let bits = 0x811c9dc5;
  for (let i = 0; i < seed.length; i++) bits = Math.imul(bits ^ seed.charCodeAt(i), 0x01000193);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

/** A range without `by` goes in steps of the last digit that its ends are written with. */
function lastDigit(...ends: string[]): number {
  const decimals = ends.map((end) => {
    const [, fraction = "", exponent = 0] = end.match(/^\s*[-+]?\d*(?:\.(\d+))?(?:e(-\d+))?\s*$/i) ?? [];
    return fraction.length - Number(exponent);
  });
  return 10 ** -Math.max(...decimals);
}

/** `share` is in [0, 1), and picks among the values that the rule allows. */
function valueOfRule(rule: string, share: number, earlier: Values): unknown {
  const list = rule.match(/^one of (.*)$/)?.[1];
  if (list) {
    const choices = evaluate(`[${list}]`, earlier) as unknown[];
    return choices[Math.floor(share * choices.length)];
  }
  const range = rule.match(/^([^"'`]+?) to (.+?)(?: (?:by|step) (.+))?$/) ?? [];
  const [, from, to, by] = range.map((part) => part?.replace(/^(-?\d+),(\d+)$/, "$1.$2"));
  if (!from || !to) return evaluate(rule, earlier);
  const [low, high] = [Number(evaluate(from, earlier)), Number(evaluate(to, earlier))];
  const step = by ? Number(evaluate(by, earlier)) : lastDigit(from, to);
  // The margin keeps the upper end of 0.1 to 0.3, which rounding would put just out of reach.
  const count = Math.floor((high - low) / step + 1e-9) + 1;
  if (!(step > 0 && count >= 1 && Number.isFinite(count)))
    throw new ExpressionError((t) => t("A range goes from a smaller number to a larger, by a positive step."));
  const value = low + Math.floor(share * count) * step;
  return Math.abs(value) < 1e-9 * step ? 0 : Number(value.toPrecision(12));
}

/** Each name has its own seed, so that a new line in the block leaves the other numbers as they were. */
export function draw(block: HomeworkBlock, student: string, t: Translate): { values: Values; mistakes: Mistake[] } {
  const id = normalisedId(student);
  const values: Values = Object.create(null);
  let line = 0;
  try {
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      for (const definition of block.definitions) {
        line = definition.line;
        values[definition.name] = valueOfRule(definition.rule, uniform(`${id} ${definition.name} ${attempt}`), values);
      }
      const isMet = block.requirements.every((requirement) => {
        line = requirement.line;
        return evaluate(requirement.text, values);
      });
      if (isMet) return { values, mistakes: [] };
    }
    return { values, mistakes: [{ line, message: t("None of {} draws meets this requirement.", MOST_ATTEMPTS) }] };
  } catch (thrown) {
    return { values, mistakes: [{ line, message: (thrown as ExpressionError).say(t) }] };
  }
}
