/** What users do, through the element's own controls and its own frames. */

import type { ProxLabElement, Scene } from "../../www/api.ts";
import { busyFrame, canvases, longestBlock, median, newLab, PROBLEM, SCENE, timed } from "./timing.ts";

/** Takes hold of something, and returns the i-th move. */
type Gesture = (lab: ProxLabElement) => (i: number) => void;

function point(target: Element | null | undefined, type: string, [x, y] = [0, 0]): void {
  const { left = 0, top = 0 } = target?.getBoundingClientRect() ?? {};
  target?.dispatchEvent(new PointerEvent(type, { clientX: left + x, clientY: top + y, bubbles: true }));
}

function enter(input: { value: string } & Element, value: string): void {
  input.value = value;
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

const slide: Gesture = (lab) => {
  const slider = lab.shadowRoot?.querySelector("[data-option] input[type=range]") as HTMLInputElement;
  const [from, span] = [Number(slider.value), Number(slider.max) - Number(slider.min)];
  point(slider, "pointerdown");
  return (i) => enter(slider, String(from + (span * (i - 20)) / 200));
};

function dragFrom([x, y]: [number, number]): Gesture {
  return (lab) => {
    point(canvases(lab)[0], "pointerdown", [x, y]);
    return (i) => point(canvases(lab)[0], "pointermove", [x + 3 * i, y - 2 * i]);
  };
}

const type: Gesture = (lab) => {
  const editor = lab.shadowRoot?.querySelector("textarea") as HTMLTextAreaElement;
  return (i) => enter(editor, PROBLEM.replace("x - 2", `x - 2.${i + 1}`));
};

const GESTURES: Record<string, [scene: Scene | string, views: string, Gesture]> = {
  "r, in the frame above": [SCENE, "", slide],
  pan: [SCENE, "", dragFrom([100, 700])],
  "typed character": [SCENE, "", type],
  "drag of the start": [SCENE, "", dragFrom([800 / 3, 1600 / 3])],
  "barrier, with the central path": ["central-path", "", slide],
  "exterior penalty, with the image": ["exact-threshold", "levels image", slide],
  "multipliers, with the dual": ["dual-proximal", "levels dual", slide],
  "minimax, with the hull": ["ulloa-1", "levels hull", slide],
  "descent, with the search": ["armijo", "levels search", slide],
  "proximal, with the envelope": ["over-relaxation", "levels envelope", slide],
  "field, with its arrows": ["two-firms", "", slide],
  "splitting, with its dual": ["admm-dual", "", slide],
};

/**
 * For each gesture, in milliseconds: the median from an event to its painted frame, and the longest block of input,
 * from the first event until the picture is sharp again. Unless it `mayCoarsen`, only sharp frames count, and the median
 * is NaN if there were none.
 */
export async function gestures(mayCoarsen = false): Promise<[string, number, number][]> {
  const rows: [string, number, number][] = [];
  for (const [name, [scene, views, gesture]] of Object.entries(GESTURES)) {
    const lab = await newLab(scene, 800, views);
    const [before, costs] = [JSON.stringify(lab.scene), [] as number[]];
    const block = await longestBlock(async () => {
      const move = gesture(lab);
      for (let i = 0; i < 50; i++) {
        const painted = busyFrame();
        const cost = timed(() => move(i)) + (await painted);
        const isSharp = canvases(lab)
          .slice(1)
          .every((chart) => chart.width >= 2 * chart.clientWidth);
        if (i >= 10 && (isSharp || mayCoarsen)) costs.push(cost);
      }
      await new Promise((resolve) => setTimeout(resolve, 900));
    });
    if (JSON.stringify(lab.scene) === before) throw new Error(`${name} changed nothing`);
    rows.push([name, median(costs), block]);
  }
  return rows;
}
