/** One frame of a slider drag at full quality, for each θ, beside the same frame in JavaScript. */

import type { ProxLabElement } from "../../www/types/api.ts";
import { sampleByHand, withD3 } from "./baselines.ts";
import { SCENE } from "./cases.ts";
import { canvases, flush, median, newLab, nextFrame, timed, withoutControls } from "./timing.ts";

/** The first rounds warm the compilers up, and are not counted. */
const [WARMING, ROUNDS] = [3, 11];

/** Stands for the formulas that users type, which are evaluated from a tape. */
const TYPED_THETA = "ln(1 + exp(y))";

/** The median milliseconds of a frame in each round. Only times of the same round should be compared. */
export interface Rounds {
  name: string;
  proxlab: number[];
  baseline: number[];
}

async function medianFrame(count: number, round: number, draw: (r: number) => void): Promise<number> {
  const times: number[] = [];
  while (times.length < count) {
    await nextFrame();
    times.push(timed(() => draw(0.2 + (0.8 * round) / (WARMING + ROUNDS) + times.length / 1000)));
  }
  return median(times);
}

/** A shared machine changes its pace from second to second, so proxlab and the baseline take short turns. */
export async function frame(): Promise<Rounds[]> {
  const full = await newLab(SCENE);
  const bare = await withoutControls(full);
  const baseline = withD3(sampleByHand);
  const menu = full.shadowRoot?.querySelectorAll<HTMLOptionElement>("[data-option=theta] option") ?? [];
  const thetas = [...menu].map(({ value }) => (value === "own" ? TYPED_THETA : value));
  const cases: { lab: ProxLabElement; theta: string; rounds: Rounds }[] = [
    ...thetas.map((theta) => ({ lab: bare, theta, name: theta })),
    { lab: full, theta: "hyperbolic", name: "hyperbolic, with all the controls" },
  ].map(({ name, ...rest }) => ({ ...rest, rounds: { name, proxlab: [], baseline: [] } }));
  for (let round = 0; round < WARMING + ROUNDS; round++) {
    for (const { lab, theta, rounds } of cases) {
      const byHand = await medianFrame(3, round, baseline);
      lab.scrollIntoView();
      lab.setOption("theta", theta);
      if (lab.scene?.options?.theta !== theta) throw new Error(`θ = ${theta} was refused`);
      const shown = canvases(lab);
      const own = await medianFrame(11, round, (r) => [lab.setOption("r", r), lab.draw(), shown.forEach(flush)]);
      if (round < WARMING) continue;
      rounds.baseline.push(byHand);
      rounds.proxlab.push(own);
    }
  }
  scrollTo(0, 0);
  return cases.map(({ rounds }) => rounds);
}
