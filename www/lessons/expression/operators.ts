/** The operators that evaluate all their operands. JavaScript does the work, so its conversions apply. */

import { lengthOf, paid, spend } from "./budget.ts";

const UNARY: Record<string, (a: number) => number> = { "-": (a) => -a, "+": (a) => +a, "~": (a) => ~a };

const BINARY: Record<string, (a: number, b: number) => unknown> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  ">>>": (a, b) => a >>> b,
};

function isEqual(a: unknown, b: unknown, isStrict: boolean): boolean {
  spend(typeof a === "string" ? lengthOf(a) : 0);
  if (isStrict) return a === b;
  const converts = typeof a !== typeof b && ![a, b].some((side) => side === null || side === undefined);
  // biome-ignore lint/suspicious/noDoubleEquals: this is the lesson's own ==.
  return converts ? paid(a) == paid(b) : a == b;
}

export function unary(operator: string, value: unknown): unknown {
  if (operator === "!") return !value;
  if (operator === "typeof") return typeof value;
  return UNARY[operator]?.(paid(value) as number);
}

export function binary(operator: string, a: unknown, b: unknown): unknown {
  if (operator === "===" || operator === "==") return isEqual(a, b, operator === "===");
  if (operator === "!==" || operator === "!=") return !isEqual(a, b, operator === "!==");
  if (operator === "in") return String(paid(a)) in (b as object);
  return BINARY[operator]?.(paid(a) as number, paid(b) as number);
}
