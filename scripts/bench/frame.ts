/** One frame of a slider drag at full quality, beside the same frame in JavaScript. */

import { barePixels, sampleByHand, samplerByMathjs, withD3 } from "./baselines.ts";
import { SCENE } from "./cases.ts";
import { canvases, flush, median, newLab, nextFrame, timed, withoutControls } from "./timing.ts";

const [WARMING, ROUNDS] = [20, 48];

/**
 * The milliseconds of each pipeline and each part, as a median for each round. A shared machine changes its pace from
 * second to second, so the rounds are short, and only times from the same round should be compared.
 */
export async function frame(): Promise<Record<string, number[]>> {
  const full = await newLab(SCENE);
  const bare = await withoutControls(full);
  const [byHand, mathjs, pixels] = [withD3(sampleByHand), withD3(samplerByMathjs()), barePixels()];
  const rounds: Record<string, number[]> = {};
  for (let round = 0; round < WARMING + ROUNDS; round++) {
    const r = (i: number): number => 0.2 + (round % 24) / 30 + i / 1000;
    const note = (name: string, time: number): void => {
      if (round >= WARMING || name === "first") rounds[name] = [...(rounds[name] ?? []), time];
    };
    const repeat = async (name: string, count: number, act: (r: number) => void): Promise<void> => {
      const times: number[] = [];
      while (times.length < count) {
        await nextFrame();
        times.push(timed(() => act(r(times.length))));
      }
      note(name, median(times));
      if (name === "proxlab" && round < 3) note("first", median(times));
    };
    await repeat("mathjs", 1, mathjs);
    await repeat("arithmetic", 3, sampleByHand);
    await repeat("pixels", 3, pixels);
    await repeat("byHand", 3, byHand);
    for (const [name, lab] of Object.entries({ proxlab: bare, withControls: full })) {
      lab.scrollIntoView();
      const shown = canvases(lab);
      const [draw, raster] = [(): void => lab.draw(), (): void => shown.forEach(flush)];
      await repeat(name, 11, (r) => [lab.setOption("r", r), draw(), raster()]);
      await nextFrame();
      // Reading the scene has it solved, and reading a size has the page laid out.
      const parts = {
        solve: () => [lab.setOption("r", r(11)), lab.scene],
        draw,
        raster,
        layout: () => lab.offsetHeight,
      };
      for (const [part, act] of Object.entries(parts)) note(lab === bare ? part : `${part}WithControls`, timed(act));
    }
  }
  scrollTo(0, 0);
  return rounds;
}
