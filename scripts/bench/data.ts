/** Large problems that are given by data. */

import { newLab, watched } from "./timing.ts";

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
