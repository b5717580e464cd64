/** The cost of a job, and of one ten times as large. */

import type { ProxLabElement, Scene } from "../../www/types/api.ts";
import { SCENE } from "./cases.ts";
import { canvases, flush, median, newLab, nextFrame, timed, watched } from "./timing.ts";

async function medianFrame(lab: ProxLabElement, change: (i: number) => void): Promise<number> {
  const times: number[] = [];
  for (let i = 0; i < 25; i++) {
    await nextFrame();
    times.push(
      timed(() => {
        change(i);
        lab.draw();
        canvases(lab).forEach(flush);
      }),
    );
  }
  return median(times.slice(5));
}

async function sliding(scene: Scene, option = "r", side = 800): Promise<number> {
  const lab = await newLab(scene, side);
  return medianFrame(lab, (i) => lab.setOption(option, 0.5 + i / 100));
}

function listed(count: number, item: (i: number) => string, separator: string): string {
  return Array.from({ length: count }, (_, i) => item(i + 1)).join(separator);
}

const JOBS: Record<string, (times: number) => Promise<number>> = {
  "pixels, from 500 × 500": (times) => sliding(SCENE, "r", Math.round(500 * Math.sqrt(times))),
  "constraints, from 3": (times) => {
    const sides = listed(3 * times, (i) => `cos(${i})x + sin(${i})y <= 1`, ", ");
    return sliding({ ...SCENE, problem: `minimize (x - 2)^2 + (y - 1)^2 subject to ${sides}` });
  },
  "steps, from 1,000": (times) => {
    const problem = "minimize 1000(y - x^2)^2 + (1 - x)^2";
    const options = { direction: "steepest", search: "armijo", max_steps: 1000 * times };
    return sliding({ problem, start: [-1.2, 1], method: "descent", options, view: { step: 100_000 } }, "shrink");
  },
  "terms typed, from 10": async (times) => {
    const lab = await newLab(SCENE);
    const sum = listed(10 * times, (i) => `(x - ${i / 100}y)^2`, " + ");
    return medianFrame(lab, (i) => lab.setAttribute("problem", `minimize ${sum} + ${i + 1}x subject to x + y >= 1`));
  },
};

export async function growth(): Promise<[string, number, number][]> {
  const rows: [string, number, number][] = [];
  for (const [name, job] of Object.entries(JOBS)) rows.push([name, await job(1), await job(10)]);
  return rows;
}

const lasso = (rows: number): object => ({
  random: { rows, columns: 4 * rows, nonzero: Math.round(0.06 * rows), noise: 0.05 },
  alpha: 0.2,
});
const signal = (columns: number): object => ({
  random: { columns, nonzero: columns / 250, noise: 0.5 },
  alpha: 4,
  A: "differences",
});

/** For each problem given by data: its steps, and the milliseconds to its end. */
export async function data(): Promise<[string, number, number][]> {
  const rows: [string, number, number][] = [];
  for (const [name, problem] of Object.entries({
    "LASSO, 158 × 632": lasso(158),
    "LASSO, 500 × 2000": lasso(500),
    "total variation, 10,000 points": signal(10_000),
    "total variation, 100,000 points": signal(100_000),
  })) {
    const lab = await newLab("sparse-truth");
    const start = performance.now();
    await watched(() => {
      lab.scene = JSON.stringify({ problem: { lasso: problem } });
      return lab.run();
    });
    const took = performance.now() - start;
    rows.push([name, lab.scene?.view?.step ?? 0, took]);
  }
  return rows;
}
