/** Scenes as a lesson writes them: a problem, and settings such as `r=0.5 step=3`. */

import type { OptionValue, Scene } from "../../www/types/api.ts";

const OF_VIEW = ["step", "levels", "follow", "by_evaluations", "by_feasibility"];

function valueFrom(typed: string): OptionValue {
  const numbers = typed.split(",").map(Number);
  if (numbers.some(Number.isNaN)) return ({ true: true, false: false } as Record<string, boolean>)[typed] ?? typed;
  return numbers.length > 1 ? numbers : (numbers[0] ?? 0);
}

/** A new method starts from its own defaults. */
export function applied(base: Scene, settings: string): Scene {
  const scene = structuredClone(base);
  for (const setting of settings.split(/\s+/).filter(Boolean)) {
    const [name = "", typed] = setting.split("=");
    if (typed === undefined) throw new Error(`“${setting}” should be name=value.`);
    const [numbers, slider] = [typed.split(",").map(Number), new RegExp(`(?<=\\b(let|seja) ${name} = )\\S+`)];
    const [left = 0, right = 1, bottom = 0, top = 1] = numbers;
    scene.view ??= {};
    if (name === "method") Object.assign(scene, { method: typed, options: {} });
    else if (name === "start") scene.start = numbers;
    else if (name === "panels") scene.view.panels = typed.split(",");
    else if (name === "window") scene.view.window = { x: [left, right], y: [bottom, top] };
    else if (OF_VIEW.includes(name)) Object.assign(scene.view, { [name]: valueFrom(typed) });
    else if (typeof scene.problem === "string" && slider.test(scene.problem))
      scene.problem = scene.problem.replace(slider, typed);
    else if (typeof scene.problem === "object" && "lasso" in scene.problem && name === "alpha")
      scene.problem.lasso.alpha = left;
    else scene.options = { ...scene.options, [name]: valueFrom(typed) };
  }
  return scene;
}

/** A block holds a problem or a saved scene, then `---`, then settings; or only settings, for the scene `before`. */
export function sceneOf(block: string, before: Scene | undefined): Scene {
  const [head = "", settings] = block.split(/^---$/m).map((part) => part.trim());
  if (head.startsWith("{")) return applied(JSON.parse(head), settings ?? "");
  if (settings !== undefined) return applied({ problem: head }, settings);
  if (!before) throw new Error("The first scene needs a problem, and a line --- after it.");
  return applied(before, head);
}
