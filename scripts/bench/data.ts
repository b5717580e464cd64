/** Large problems, given by data or typed. */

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

const TRANSPORT = `minimize sum_{i=1}^7 sum_{j=1}^7 (10 + 9 sin(3i + 5i j)) x_{ij}
subject to
  sum_{j=1}^7 x_{ij} <= 20 + 2i, i = 1..7
  sum_{i=1}^7 x_{ij} >= 15 + 2j, j = 1..7
  x_{ij} >= 0, i = 1..7, j = 1..7`;
const dense = (variables: number, constraints: number): string =>
  `minimize sum_{j=1}^{${variables}} (x_j - j)^2 subject to sum_{j=1}^{${variables}} sin(i j) x_j <= 1, i = 1..${constraints}`;

/** For each problem: its steps, and the milliseconds to its end. */
export async function data(): Promise<[string, number, number][]> {
  const rows: [string, number, number][] = [];
  for (const [name, problem] of Object.entries({
    "LASSO, 158 × 632": { lasso: lasso(158) },
    "LASSO, 500 × 2000": { lasso: lasso(500) },
    "total variation, 10,000 points": { lasso: signal(10_000) },
    "total variation, 100,000 points": { lasso: signal(100_000) },
    "transport, 7 × 7": TRANSPORT,
    "50 variables, 200 dense constraints": dense(50, 200),
    "100 variables, 500 dense constraints": dense(100, 500),
  })) {
    const lab = await newLab(typeof problem === "string" ? "corner" : "sparse-truth");
    const start = performance.now();
    await watched(() => {
      lab.scene = JSON.stringify({ problem });
      return lab.run();
    });
    const took = performance.now() - start;
    rows.push([name, lab.scene?.view?.step ?? 0, took]);
  }
  return rows;
}
