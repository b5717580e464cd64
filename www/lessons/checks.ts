/** Checks what a lesson says and asks against real runs. The editor and `npm test` both use this. */

import type { Translate } from "../i18n/language.ts";
import type { Scene } from "../types/api.ts";
import type { ExpressionError } from "./expression/error.ts";
import { evaluate } from "./expression/evaluate.ts";
import type { Facts } from "./format/facts.ts";
import { type Claim, type Exercise, type Figure, type Mistake, type Question, tasksOf } from "./format/lesson.ts";
import { applied } from "./format/settings.ts";
import { answerText, asNumbers, isClose, numbersText, readNumbers } from "./homework/numbers.ts";
import type { Variant } from "./homework/variant.ts";
import { judge } from "./player/exercise.ts";

/** Runs a scene to its end. It rejects if the scene is refused. */
export type Solver = (scene: Scene) => Promise<Facts>;

/** A name for the end of the run, as opposed to the same name in `step.x`. */
const FINAL_FACT = /(?:^|[^.\w])(x|value|multipliers|weights)\b/;

/** Whether the text shows the number, to as many digits as it has. */
function shows(shown: string, value: number): boolean {
  const text = shown.replace(/[$*]/g, "").trim();
  const [stated] = readNumbers(text, 1) ?? [];
  if (stated === undefined) return false;
  const [decimal, fraction = "", exponent = 0] = text.match(/^[-−+]?\d*(?:[.,](\d+))?(?:e([-+]?\d+))?$/i) ?? [];
  const margin = decimal ? 0.5001 * 10 ** (Number(exponent) - fraction.length) : 0;
  // A fraction is exact, and so is a formula's value with all its digits. A run is only near them.
  const isExact = !decimal || text.replace(/^\D*[0.,]*|\D/g, "").length > 8;
  return Math.abs(value - stated) <= (isExact ? 1e-6 * Math.abs(stated) : margin);
}

class Checker {
  readonly mistakes: Mistake[] = [];
  readonly #solve: Solver;
  readonly #t: Translate;
  readonly #runs = new Map<string, Promise<Facts | undefined>>();
  /** A mistake in a scene is inherited by each phrase and screen after it, and is reported only once. */
  readonly #refusals = new Set<string>();

  constructor(solve: Solver, t: Translate) {
    [this.#solve, this.#t] = [solve, t];
  }

  #report(line: number, message: string): void {
    this.mistakes.push({ line, message });
  }

  /** `undefined` if the scene is refused. */
  run({ scene, line }: Figure): Promise<Facts | undefined> {
    const refused = ({ message, place }: Error & { place?: { line: number } }): undefined => {
      if (!this.#refusals.has(message)) this.#report(line + (place ? place.line - 1 : 0), message);
      this.#refusals.add(message);
    };
    const key = JSON.stringify(scene);
    const run = this.#runs.get(key) ?? this.#solve(scene).catch(refused);
    this.#runs.set(key, run);
    return run;
  }

  #value(expression: string, facts: Facts, line: number): { value: unknown } | undefined {
    try {
      return { value: evaluate(expression, facts) };
    } catch (thrown) {
      return void this.#report(line, (thrown as ExpressionError).say(this.#t));
    }
  }

  async claim(claim: Claim): Promise<void> {
    const [t, { line, expression, shown }] = [this.#t, claim];
    const facts = await this.run(claim);
    const found = facts && this.#value(expression, facts, line);
    if (!found || found.value === true) return;
    if (typeof found.value !== "number") this.#report(line, t("The claim “{}” is not true of the run.", shown));
    else if (!shows(shown, found.value))
      this.#report(line, t("The text says “{}”, but the run gives {}.", shown, numbersText([found.value])));
  }

  async exercise(exercise: Exercise): Promise<void> {
    const t = this.#t;
    const [start, solved] = [await this.run(exercise.figure), await this.run(exercise.solution)];
    if (!start || !solved) return;
    const known = [
      "start",
      "probe",
      "method",
      ...Object.keys({ ...start.options, ...solved.options, ...start.constants }),
    ];
    for (const name of exercise.change?.filter((name) => !known.includes(name)) ?? [])
      this.#report(exercise.line, t("“{}” is no option or constant of this scene, so it cannot be changed.", name));
    if (judge(exercise, start, start).right)
      return this.#report(exercise.checkLine, t("The exercise is already solved before the student does anything."));
    if (!this.#value(exercise.check, solved, exercise.checkLine)) return;
    const { right, forbidden } = judge(exercise, start, solved);
    if (forbidden.length > 0)
      this.#report(
        exercise.solution.line,
        t("The solution changes {}, which the student may not.", forbidden.join(", ")),
      );
    else if (!right) this.#report(exercise.solution.line, t("The solution does not pass the exercise's check."));
  }

  async question({ figure, answer, answerLine: line, tolerance }: Question): Promise<void> {
    const t = this.#t;
    const facts = await this.run(figure);
    if (!facts) return;
    const asksForSolution = FINAL_FACT.test(answer);
    if (asksForSolution && facts.status !== "converged")
      return this.#report(line, t("The question has no solution, since the run ends as “{}”.", facts.status));
    const found = this.#value(answer, facts, line);
    const right = found && asNumbers(found.value);
    if (found && !right) this.#report(line, t("The answer is neither a number nor a list of numbers."));
    if (!right || !asksForSolution || /\b(steps?|last|evaluations|scene)\b/.test(answer)) return;
    const other = await this.#answerFromElsewhere(facts, answer);
    const [first, second] = [answerText(right, tolerance), answerText(other ?? right, tolerance)];
    if (other && first !== second && !isClose(other, right, tolerance)) {
      this.#report(
        line,
        t("The answer is not unique. The run gives {}, and one from another start gives {}.", first, second),
      );
    }
  }

  /** With several solutions, a student who finds another than the run's would be marked wrong. */
  async #answerFromElsewhere({ scene, x, value, steps }: Facts, answer: string): Promise<number[] | undefined> {
    if (typeof scene.problem !== "string") return undefined;
    // The first start, mirrored in the solution and moved off any line of symmetry.
    const start = x.map(
      (entry, i) => 2 * entry - (steps[0]?.x?.[i] ?? 0) + (0.7 * (-1) ** i * (1 + Math.abs(entry))) / (i + 1),
    );
    try {
      const facts = await this.#solve({ ...scene, start });
      const isAsGood = facts.status === "converged" && Math.abs(facts.value - value) <= 1e-6 * (1 + Math.abs(value));
      return isAsGood ? asNumbers(evaluate(answer, facts)) : undefined;
    } catch {
      // The method cannot start there.
      return undefined;
    }
  }
}

/** Every mistake, by line: those of the text, scenes that are refused, false claims, and tasks that cannot be done. */
export async function checkLesson(lesson: Variant, solve: Solver, t: Translate): Promise<Mistake[]> {
  const checker = new Checker(solve, t);
  const tasks = lesson.screens.flatMap(tasksOf);
  const figures = [
    ...lesson.screens.map(({ figure }) => figure),
    ...lesson.phrases,
    ...tasks.map(({ figure }) => figure),
  ];
  for (const figure of figures.sort((a, b) => a.line - b.line)) await checker.run(figure);
  for (const claim of lesson.claims) await checker.claim(claim);
  for (const screen of lesson.screens) {
    for (const task of tasksOf(screen)) {
      if (task.kind === "exercise") await checker.exercise(task);
      else if (task.before) await checker.run(applied(screen.figure, { text: task.before, line: task.line }, t));
      if (task.kind === "question") await checker.question(task);
    }
  }
  for (const { line, name } of lesson.screens.length > 0 ? (lesson.homework?.unused ?? []) : [])
    checker.mistakes.push({
      line,
      message: t("“{}” is drawn, but no scene defines it with let and no text quotes it.", name),
    });
  // A line that could not be read needs no second message.
  const isNew = ({ line }: Mistake): boolean => !lesson.mistakes.some((earlier) => earlier.line === line);
  return [...lesson.mistakes, ...checker.mistakes.filter(isNew)].sort((a, b) => a.line - b.line);
}
