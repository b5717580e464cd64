/** What users do, through the element's own controls. */

import type { ProxLabElement, Scene } from "../../www/api.ts";
import {
  afterFrame,
  canvases,
  flush,
  longestBlock,
  median,
  newLab,
  nextFrame,
  PROBLEM,
  SCENE,
  timed,
  withoutControls,
} from "./timing.ts";

const MOVES = 50;

type Pair = [number, number];
type Move = (i: number) => void;

/** Takes hold of something, and returns the i-th move. */
type Gesture = (lab: ProxLabElement) => Move;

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
  "r, by its slider": [SCENE, "", slide],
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

/** Calls `measure` for each gesture, with an element of its own. */
async function each(measure: (lab: ProxLabElement, gesture: Gesture) => Promise<Pair>): Promise<[string, ...Pair][]> {
  const rows: [string, ...Pair][] = [];
  for (const [name, [scene, views, gesture]] of Object.entries(GESTURES)) {
    const lab = await newLab(scene, 800, views);
    const before = JSON.stringify(lab.scene);
    rows.push([name, ...(await measure(lab, gesture))]);
    if (JSON.stringify(lab.scene) === before) throw new Error(`${name} changed nothing`);
  }
  return rows;
}

/**
 * The median milliseconds from each gesture's event to painted pixels, at full quality, and those of the benchmark's
 * frame. The two take turns, so that they meet the same machine.
 */
export async function gestures(): Promise<[string, ...Pair][]> {
  const yardstick = await withoutControls(await newLab(SCENE));
  return each(async (lab, gesture) => {
    lab.after(yardstick);
    const rivals: [ProxLabElement, Move, number[]][] = [
      [lab, gesture(lab), []],
      [yardstick, (i) => yardstick.setOption("r", 0.2 + i / 100), []],
    ];
    for (let round = 0; round < 12; round++) {
      for (const [one, move, costs] of rivals) {
        one.scrollIntoView();
        const shown = canvases(one);
        for (let i = 0; i < 15; i++) {
          await nextFrame();
          const cost = timed(() => [move((15 * round + i) % MOVES), one.draw(), shown.forEach(flush)]);
          // The first rounds warm the compilers up.
          if (round >= 4) costs.push(cost);
        }
      }
    }
    scrollTo(0, 0);
    return rivals.map(([, , costs]) => median(costs)) as Pair;
  });
}

/**
 * For each gesture, left to the element's own pace: the median milliseconds from one main picture to the next while
 * there is a move in every frame, and the longest block of input, from the first event until all is sharp again.
 */
export function drags(): Promise<[string, ...Pair][]> {
  return each(async (lab, gesture) => {
    const [context, times] = [canvases(lab)[0]?.getContext("2d") as CanvasRenderingContext2D, [] as number[]];
    const put = context.putImageData.bind(context) as (...all: unknown[]) => void;
    context.putImageData = (...all: unknown[]) => [times.push(performance.now()), put(...all)];
    const block = await longestBlock(async () => {
      const move = gesture(lab);
      for (let i = 0; i < MOVES; i++) {
        move(i);
        await afterFrame();
      }
      await new Promise((resolve) => setTimeout(resolve, 1200));
    });
    return [median(times.slice(1).map((time, i) => time - (times[i] ?? 0))), block];
  });
}
