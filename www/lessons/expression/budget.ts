/**
 * The bound on an evaluation. One unit is a node visited, or an entry or a character read or made. Whatever could be
 * large is paid for before it is made, so the one count bounds both time and memory.
 */

import { ExpressionError } from "./error.ts";

/** Enough for some hundred operations on each step of a run of 10,000 steps. */
const BUDGET = 3_000_000;

let remaining = 0;
let isOpen = false;

export function tooMuchWork(): ExpressionError {
  return new ExpressionError((t) => t("The expression takes too much work."));
}

/** All that is evaluated within `act` draws on one budget. */
export function withBudget<T>(act: () => T): T {
  if (isOpen) return act();
  [remaining, isOpen] = [BUDGET, true];
  try {
    return act();
  } finally {
    isOpen = false;
  }
}

export function spend(units: number): void {
  if (units > 0) remaining -= units;
  if (remaining < 0) throw tooMuchWork();
}

/** The entries or characters of a value, without those of its parts. */
export function lengthOf(value: unknown): number {
  if (typeof value === "string" || Array.isArray(value)) return value.length;
  return value instanceof Set ? value.size : 0;
}

/**
 * Pays for handing a value to JavaScript itself, which may turn all of it into text. A part that occurs twice is paid
 * for twice. A function inside is refused: as an object's `toString`, it could return text that nobody has paid for.
 */
export function spendOnWhole(value: unknown): void {
  spend(typeof value === "string" ? value.length : 1);
  if (typeof value === "function") throw new ExpressionError((t) => t("A function stands where a value is needed."));
  if (typeof value !== "object" || value === null) return;
  if (Array.isArray(value) || value instanceof Set) for (const part of value) spendOnWhole(part);
  else for (const entry of Object.entries(value)) entry.forEach(spendOnWhole);
}

/** The value, once it is paid for. */
export function paid<T>(value: T): T {
  spendOnWhole(value);
  return value;
}
