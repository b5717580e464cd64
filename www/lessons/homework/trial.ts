/** Tries a homework with the numbers of many students, since one that works for its author may fail for some of them. */

import type { Translate } from "../../i18n/language.ts";
import { checkLesson, type Solver } from "../checks.ts";
import type { Mistake } from "../format/lesson.ts";
import { valuesText } from "./quote.ts";
import type { Variant } from "./variant.ts";

/** A fault that one student in twenty would meet is then missed less than once in a hundred times. */
export const TRIAL_SIZE = 100;

/** What went wrong on one line. The message and the numbers are those of the first of its students. */
export interface Finding extends Mistake {
  students: string[];
  numbers: string;
}

export interface Trial {
  tried: number;
  /** How many different sets of numbers those students drew. */
  different: number;
  findings: Finding[];
}

/** A figure that no question asks about is still of no use without a solution. */
async function unsolvedScreens({ screens, claims }: Variant, solve: Solver, t: Translate): Promise<Mistake[]> {
  const mistakes: Mistake[] = [];
  const problems = new Set<string>();
  for (const { figure } of screens) {
    const problem = JSON.stringify(figure.scene.problem);
    if (problems.has(problem)) continue;
    problems.add(problem);
    const status = (await solve(figure.scene).catch(() => undefined))?.status ?? "";
    // A lesson about such a problem says so in a claim.
    const isMeant = claims.some(({ expression }) => expression.includes(status));
    if (["infeasible", "unbounded", "undefined"].includes(status) && !isMeant)
      mistakes.push({ line: figure.line, message: t("The problem has no solution: the run ends as “{}”.", status) });
  }
  return mistakes;
}

/** Yields what is known after each student. Their ids are 1, 2, 3 and so on. */
export async function* tryStudents(
  variantFor: (student: string) => Variant,
  solve: Solver,
  t: Translate,
  count = TRIAL_SIZE,
): AsyncGenerator<Trial> {
  const byNumbers = new Map<string, Mistake[]>();
  const findings = new Map<number, Finding>();
  for (let tried = 1; tried <= count; tried++) {
    const student = String(tried);
    const variant = variantFor(student);
    const numbers = valuesText(variant.homework?.values ?? {});
    const mistakes = byNumbers.get(numbers) ?? [
      ...(await checkLesson(variant, solve, t)),
      ...(await unsolvedScreens(variant, solve, t)),
    ];
    byNumbers.set(numbers, mistakes);
    for (const mistake of mistakes) {
      const finding = findings.get(mistake.line) ?? { ...mistake, students: [], numbers };
      if (finding.students.at(-1) !== student) finding.students.push(student);
      findings.set(mistake.line, finding);
    }
    yield { tried, different: byNumbers.size, findings: [...findings.values()] };
  }
}
