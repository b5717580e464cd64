/** What a lesson's expressions can name. */

import type { Control, Lab } from "#wasm";
import type { OptionValue, Scene, Step, Trace } from "../../types/api.ts";

/** The fields of the whole run's trace, and the scene with its step on view. */
export interface Facts extends Trace {
  scene: Scene;
  /** Every option as the method took it: with the defaults, and with `5/2` or `2,5` as the number 2.5. */
  options: Record<string, OptionValue>;
  /** The problem's own sliders: each `let`, or for data `alpha`, `center` and `scale`. */
  constants: Record<string, OptionValue>;
  step: Step;
  last: Step;
}

/** A run is taken in slices of so many milliseconds, so that the page stays alive. */
const SLICE_MS = 20;
/** Past the end of any run. */
const LAST_STEP = 2 ** 31;

/** From the text that a control shows, in which a number has a decimal point and a list has commas. */
function shownValue({ flag }: Control, shown = ""): OptionValue {
  if (flag) return shown === "1";
  const numbers = shown.split(",").map((entry) => Number(entry.trim() || Number.NaN));
  if (numbers.some(Number.isNaN)) return shown;
  return numbers.length > 1 ? numbers : Number(shown);
}

/** Runs the scene to its end. `open` makes a `Lab`, and throws if the scene is refused. */
export async function factsOf(given: Scene, open: (json: string) => Lab): Promise<Facts> {
  const lab = open(JSON.stringify(given));
  while (!lab.work(SLICE_MS)) await new Promise((resolve) => setTimeout(resolve));
  const [trace, outline, now] = [lab.trace(LAST_STEP), lab.outline(), lab.describe(false)];
  const { start, method }: Scene = JSON.parse(lab.scene());
  lab.free();
  const options = Object.fromEntries(outline.options.map((one) => [one.name, shownValue(one, now.options[one.name])]));
  const set = Object.entries(options).filter(([name]) => name in (given.options ?? {}));
  const at = (k: number): Step => trace.steps[Math.min(k, trace.steps.length - 1)] as Step;
  return {
    // An expression may name it in any run.
    weights: undefined,
    ...trace,
    scene: { ...given, start, method, options: Object.fromEntries(set) },
    options,
    constants: Object.fromEntries(outline.sliders.map((one, i) => [one.name, shownValue(one, now.sliders[i])])),
    step: at(given.view?.step ?? 0),
    last: at(LAST_STEP),
  };
}

/** What differs between two runs, with its value in the second: options, constants, `start`, `method` or `problem`. */
export function changesBetween(before: Facts, after: Facts): Map<string, unknown> {
  const differs = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);
  const changed = (a: Record<string, unknown>, b: Record<string, unknown>): [string, unknown][] =>
    Object.entries(b).filter(([name, value]) => name in a && differs(a[name], value));
  const constants = changed(before.constants, after.constants);
  // A default may follow the problem's constants, and that is no change of the student's.
  const set = { ...before.scene.options, ...after.scene.options };
  const changes = new Map([...constants, ...changed(before.options, after.options).filter(([name]) => name in set)]);
  if (before.method !== after.method) changes.set("method", after.method);
  if (differs(before.scene.start, after.scene.start)) changes.set("start", after.scene.start);
  // A slider rewrites its number in the problem, so the problems are compared without their numbers.
  const outline = ({ scene, variables }: Facts): unknown =>
    typeof scene.problem === "string" ? scene.problem.replace(/[-+\d.,/\s]|e(?=[-+]?\d)/g, "") : variables;
  if (differs(outline(before), outline(after))) changes.set("problem", after.scene.problem);
  return changes;
}
