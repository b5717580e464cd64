/** A search by a regular expression cannot be interrupted, so its worst case is paid for before it starts. */

import { spend } from "./budget.ts";
import { unavailable } from "./error.ts";

/** An escape, a class, the opening of a group or one character; then its quantifier. */
const TOKEN = /(\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?<?[:=!]|\?<\w+>)?|.)([*+?]|\{\d+(?:,\d*)?\})?\??/gs;

/** Native steps are so much quicker than interpreted ones. */
const STEPS_IN_A_UNIT = 20;

/**
 * Backtracking tries each start, each alternative, and each length of each repetition. One character is repeated at
 * most as often as its longest run in the text. A repeated group or a back reference has no such bound, and is refused.
 */
export function spendOnSearch({ source, flags }: RegExp, text: string): void {
  if (/[uv]/.test(flags)) throw unavailable(`/${source}/${flags}`);
  let paths = text.length + 1;
  let pathLength = source.length;
  for (const [, atom = "", quantifier] of source.matchAll(TOKEN)) {
    const repeats = quantifier !== undefined && quantifier !== "?";
    if (/^\\[1-9k]/.test(atom) || (repeats && atom === ")")) throw unavailable(`/${source}/`);
    if (atom === "|" || quantifier === "?") paths *= 2;
    if (!repeats) continue;
    spend(text.length);
    // The last character of an escape such as \x41 is not the character that is repeated.
    const repeated = /\\[xuc0]/.test(source) ? "[^]" : atom;
    const runs = text.match(new RegExp(`${repeated}+`, `g${flags.replace(/[gy]/g, "")}`)) ?? [];
    const longest = runs.reduce((most, run) => Math.max(most, run.length), 0);
    paths *= longest + 1;
    pathLength += longest;
  }
  spend((paths * pathLength) / STEPS_IN_A_UNIT);
}
