/** One frame of a slider drag at full quality, beside the same frame in JavaScript. */

import { barePixels, sampleByHand, samplerByMathjs, withD3 } from "./baselines.ts";
import { canvases, flush, median, newLab, nextFrame, SCENE, timed } from "./timing.ts";

/** The median milliseconds of each pipeline and each part. They take turns, so that all meet the same machine. */
export async function frame(): Promise<Record<string, number>> {
  const lab = await newLab(SCENE);
  const [byHand, byMathjs, pixels] = [withD3(sampleByHand), withD3(samplerByMathjs()), barePixels()];
  const times: Record<string, number[]> = {};
  for (let round = 0; round < 24; round++) {
    // The first rounds warm the compilers up.
        const note = (name: string, time: number): void => {
      times[name] = round < 4 ? [] : [...(times[name] ?? []), time];
    };
await nextFrame();
    note(
      "mathjs",
      timed(() => byMathjs(0.2 + round / 30)),
    );
    for (const [name, act] of Object.entries({ byHand, arithmetic: sampleByHand, pixels })) {
      for (let i = 0; i < 3; i++) {
        await nextFrame();
        note(
          name,
          timed(() => act(0.2 + round / 30 + i / 100)),
        );
      }
    }
    for (let i = 0; i < 10; i++) {
      await nextFrame();
      const solve = timed(() => {
        lab.setOption("r", 0.2 + round / 30 + i / 300);
        void lab.scene;
      });
      const draw = timed(() => lab.draw());
      const raster = timed(() => canvases(lab).forEach(flush));
      const layout = timed(() => void lab.offsetHeight);
      for (const [name, time] of Object.entries({ proxlab: solve + draw + raster, solve, draw, raster, layout }))
        note(name, time);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}
