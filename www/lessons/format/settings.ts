/** Figures as a lesson writes them: a problem, and settings such as `r=0.5 step=3`. */

import type { Translate } from "../../i18n/language.ts";
import type { OptionValue, Scene } from "../../types/api.ts";
import type { Figure } from "./lesson.ts";
import type { Passage } from "./sections.ts";

/** Fields of the scene's `view` that go by their bare names, even if the problem has a constant of that name. */
const VIEW_FIELDS = ["step", "levels", "follow", "by_evaluations", "by_feasibility", "panels", "window"];
/** Those that yield to a constant. Any other field is written `view.name`. */
const MORE_VIEW_FIELDS = ["main", "hide", "probe"];
/** The fields that are lists, even when they have one entry or none. */
const LISTS_OF_WORDS = ["panels", "hide", "thetas"];
const LISTS_OF_NUMBERS = ["probe", "prox_point"];

function wordsIn(typed: string): string[] {
  return typed.split(",").filter(Boolean);
}

function numbersIn(name: string, typed: string, t: Translate): number[] {
  const numbers = typed.split(",").map((entry) => Number(entry || Number.NaN));
  if (numbers.every(Number.isFinite)) return numbers;
  throw new Error(t("“{}” needs numbers, with a comma and no space between them.", name));
}

function valueFrom(typed: string): OptionValue {
  if (typed === "true" || typed === "false") return typed === "true";
  const numbers = typed.split(",").map(Number);
  if (!numbers.every(Number.isFinite)) return typed;
  return numbers.length > 1 ? numbers : (numbers[0] ?? 0);
}

function fromJson(text: string, t: Translate): unknown {
  try {
    return JSON.parse(text);
  } catch (thrown) {
    throw new Error(t("This is not valid JSON: {}", (thrown as Error).message));
  }
}

/** An empty value takes the field away. */
function viewValue(name: string, typed: string, t: Translate): unknown {
  if (typed === "") return undefined;
  if (/^[[{"]/.test(typed)) return fromJson(typed, t);
  if (LISTS_OF_WORDS.includes(name)) return wordsIn(typed);
  if (LISTS_OF_NUMBERS.includes(name)) return numbersIn(name, typed, t);
  if (name === "window") {
    const [left = 0, right = 1, bottom = 0, top = 1] = numbersIn(name, typed, t);
    return { x: [left, right], y: [bottom, top] };
  }
  const value = valueFrom(typed);
  return typeof value === "string" && value.includes(",") ? wordsIn(value) : value;
}

/** Sets a constant of the problem, and says whether it has one of that name. */
function setConstant(scene: Scene, name: string, typed: string, t: Translate): boolean {
  const { problem } = scene;
  if (typeof problem !== "string") {
    if (name !== "alpha" || !("lasso" in problem)) return false;
    scene.problem = { lasso: { ...problem.lasso, alpha: numbersIn(name, typed, t)[0] } };
    return true;
  }
  const definitions = [...problem.matchAll(/\b((?:let|seja) +([^\s=]+) *= *)(\S+)/g)];
  const found = definitions.find((definition) => definition[2] === name);
  if (!found) return false;
  scene.problem = problem.slice(0, found.index) + found[1] + typed + problem.slice(found.index + found[0].length);
  return true;
}

/** A new method starts from its own defaults. Throws an error that says what cannot be read. */
export function applied(base: Figure, { text, line }: Passage, t: Translate): Figure {
  const scene = { ...base.scene };
  const figure = { ...base, scene, line };
  const setView = (name: string, typed: string): void => {
    scene.view = { ...scene.view, [name]: viewValue(name, typed, t) } as Scene["view"];
  };
  for (const setting of text.split(/\s+/).filter(Boolean)) {
    const [, name, typed = ""] = setting.match(/^([^=]+)=(.*)$/) ?? [];
    if (!name) throw new Error(t("“{}” should be name=value, with no spaces.", setting));
    if (name === "method") Object.assign(scene, { method: typed, options: {} });
    else if (name === "start") scene.start = numbersIn(name, typed, t);
    else if (VIEW_FIELDS.includes(name)) setView(name, typed);
    else if (setConstant(scene, name, typed, t)) continue;
    else if (MORE_VIEW_FIELDS.includes(name) || name.startsWith("view.")) setView(name.replace("view.", ""), typed);
    else if (name === "views") figure.views = typed || undefined;
    else if (name === "controls") figure.controls = typed ? wordsIn(typed) : undefined;
    else scene.options = { ...scene.options, [name.replace(/^options\./, "")]: valueFrom(typed) };
  }
  return figure;
}

/** A `scene` block: a problem or a saved scene, then `---`, then settings; or only settings, which have no `scene`. */
export function splitScene(block: Passage, t: Translate): { scene?: Scene; settings: Passage } {
  const [first = "", second] = block.text.split(/^---[ \t]*$/m);
  const head = first.trim();
  const settings = { text: second ?? "", line: block.line + first.split("\n").length };
  if (!head.startsWith("{")) return second === undefined ? { settings: block } : { scene: { problem: head }, settings };
  const scene = fromJson(head, t) as Scene;
  const hasProblem = typeof scene.problem === "string" || (scene.problem && typeof scene.problem === "object");
  if (!hasProblem) throw new Error(t("The scene has no “problem”."));
  return { scene, settings };
}
