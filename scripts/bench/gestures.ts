/** What a gesture costs at full quality, through the element's own controls. */

import type { ProxLabElement } from "../../www/types/api.ts";
import { GESTURES, type Grip, MOVES, PROBLEM, SCENE, SLIDER } from "./cases.ts";
import { canvases, flush, median, newLab, nextFrame, timed, withoutControls } from "./timing.ts";

type Move = (i: number) => void;

function point(target: Element | null | undefined, type: string, [x, y] = [0, 0]): void {
  const { left = 0, top = 0 } = target?.getBoundingClientRect() ?? {};
  target?.dispatchEvent(
    new PointerEvent(type, { clientX: left + x, clientY: top + y, pointerType: "mouse", bubbles: true }),
  );
}

function enter(input: { value: string } & Element, value: string): void {
  input.value = value;
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

/** Takes hold of something, and returns the i-th move. */
function take(lab: ProxLabElement, grip: Grip): Move {
  if (grip === "editor") {
    const editor = lab.shadowRoot?.querySelector("textarea") as HTMLTextAreaElement;
    return (i) => enter(editor, PROBLEM.replace("x - 2", `x - 2.${i + 1}`));
  }
  if (grip === "slider") {
    const slider = lab.shadowRoot?.querySelector(SLIDER) as HTMLInputElement;
    const [from, span] = [Number(slider.value), Number(slider.max) - Number(slider.min)];
    point(slider, "pointerdown");
    return (i) => enter(slider, String(from + (span * (i - 20)) / 200));
  }
  point(canvases(lab)[0], "pointerdown", grip);
  return (i) => point(canvases(lab)[0], "pointermove", [grip[0] + 3 * i, grip[1] - 2 * i]);
}

/** The median milliseconds from a move to painted pixels. The elements take turns, so that they meet the same machine. */
async function race(elements: [ProxLabElement, Move][]): Promise<number[]> {
  const costs: number[][] = elements.map(() => []);
  for (let round = 0; round < 8; round++) {
    for (const [at, [lab, move]] of elements.entries()) {
      lab.scrollIntoView();
      const shown = canvases(lab);
      for (let i = 0; i < 15; i++) {
        await nextFrame();
        const cost = timed(() => [move((15 * round + i) % MOVES), lab.draw(), shown.forEach(flush)]);
        // The first rounds warm the compilers up.
        if (round >= 3) costs[at]?.push(cost);
      }
    }
  }
  scrollTo(0, 0);
  return costs.map(median);
}

/** For each gesture, its milliseconds and those of the benchmark's frame. */
export async function gestures(): Promise<number[][]> {
  const [yardstick, rows] = [await withoutControls(await newLab(SCENE)), [] as number[][]];
  const slide: Move = (i) => yardstick.setOption("r", 0.2 + i / 100);
  for (const [name, scene, views, grip] of GESTURES) {
    const lab = await newLab(scene, 800, views);
    const before = JSON.stringify(lab.scene);
    lab.after(yardstick);
    rows.push(
      await race([
        [lab, take(lab, grip)],
        [yardstick, slide],
      ]),
    );
    if (JSON.stringify(lab.scene) === before) throw new Error(`${name} changed nothing`);
  }
  return rows;
}
