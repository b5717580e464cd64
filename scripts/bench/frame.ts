/** One frame of a slider drag at full quality, beside the same frame in JavaScript. */

import { barePixels, sampleByHand, samplerByMathjs, withD3 } from "./baselines.ts";
import { SCENE } from "./cases.ts";
import { canvases, flush, median, newLab, nextFrame, timed, withoutControls } from "./timing.ts";

/** The median milliseconds of each pipeline and each part. They take turns, so that all meet the same machine. */
export async function frame(): Promise<Record<string, number>> {
  const full = await newLab(SCENE);
  const bare = await withoutControls(full);
  const [byHand, byMathjs, pixels] = [withD3(sampleByHand), withD3(samplerByMathjs()), barePixels()];
  const times: Record<string, number[]> = {};
  for (let round = 0; round < 24; round++) {
    // The first rounds warm the compilers up. proxlab's very first frames are reported apart.
    const note = (name: string, time: number): void => {
      if (round === 0 && name === "proxlab") times.first = [...(times.first ?? []), time];
      times[name] = round < 8 ? [] : [...(times[name] ?? []), time];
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
    for (const [name, lab] of Object.entries({ proxlab: bare, withControls: full })) {
      lab.scrollIntoView();
      const slide = (i: number): void => lab.setOption("r", 0.2 + round / 30 + i / 1000);
      const shown = canvases(lab);
      const [draw, raster] = [(): void => lab.draw(), (): void => shown.forEach(flush)];
      for (let i = 0; i < 30; i++) {
        await nextFrame();
        note(name, timed(() => slide(i)) + timed(draw) + timed(raster));
      }
      for (let i = 30; i < 33; i++) {
        await nextFrame();
        // Reading the scene has it solved, and reading a size has the page laid out.
        const parts = { solve: () => [slide(i), lab.scene], draw, raster, layout: () => lab.offsetHeight };
        for (const [part, act] of Object.entries(parts)) note(lab === bare ? part : `${part}WithControls`, timed(act));
      }
    }
  }
  scrollTo(0, 0);
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}
