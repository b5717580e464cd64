/** Prints the tables of `docs/speed.md`. Arguments choose among the parts, which that page names. */

import { cpus } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { launch } from "../browser.ts";
import { serve } from "../server.ts";
import { attempt, root, run } from "../system.ts";
import { withBlocks } from "./blocks.ts";
import { GESTURES } from "./cases.ts";
import type { parts } from "./page.ts";
import { throttled } from "./throttled.ts";
import { median } from "./timing.ts";

type Parts = typeof parts;

const wants = (part: string): boolean => process.argv.length <= 2 || process.argv.includes(part);

function table(head: string[], rows: (string | number | undefined)[][]): void {
  const line = (cells: (string | number | undefined)[]): string =>
    `| ${cells.map((cell) => (typeof cell === "number" ? cell.toFixed(cell < 100 ? 1 : 0) : cell)).join(" | ")} |`;
  console.log(["", line(head), `${"|---".repeat(head.length)}|`, ...rows.map(line)].join("\n"));
}

const times = (ratio: number): string => `${ratio.toFixed(1)}×`;

const bundle = await build({ entryPoints: [join(root, "scripts", "bench", "page.ts")], bundle: true, write: false });
const head = '<!doctype html><meta charset="utf-8"><script type="module" src="proxlab.js"></script>';
const { server, url } = await serve(0, {
  "/blank.html": head,
  "/bench.html": `${head}<script src="bench.js"></script><body>`,
  "/bench.js": bundle.outputFiles[0]?.text ?? "",
});
const browser = await launch("--js-flags=--expose-gc");
const viewport = { width: 1700, height: 1100 };
const page = await browser.newPage({ viewport });
await page.goto(`${url}bench.html`);
console.log(`Chromium ${browser.version()} on ${cpus().length} × ${cpus()[0]?.model}`);

function measure<Name extends keyof Parts>(name: Name): Promise<Awaited<ReturnType<Parts[Name]>>> {
  return page.evaluate(`parts.${name}()`);
}

if (wants("frame")) {
  const rounds = await measure("frame");
  const part = Object.fromEntries(Object.entries(rounds).map(([name, all]) => [name, median(all)]));
  const speed = (slow: string, quick: string): string => {
    const ratios = (rounds[slow] ?? []).map((time, i) => time / (rounds[quick]?.[i] ?? 0)).toSorted((a, b) => a - b);
    const [low, middle, high] = [1, 2, 3].map((quarter) => (ratios[(quarter * ratios.length) >> 2] ?? 0).toFixed(1));
    return `${middle}× (${low} to ${high})`;
  };
  const against = (name: string): (string | number | undefined)[] => [
    part[name],
    speed(name, "proxlab"),
    speed(name, "withControls"),
  ];
  table(
    ["pipeline", "ms a frame", "proxlab's speed", "with its controls"],
    [
      ["mathjs with d3-contour", ...against("mathjs")],
      ["hand-written JavaScript with d3-contour", ...against("byHand")],
      ["proxlab", part.proxlab, "", ""],
      ["proxlab, in its first 33 frames", part.first, "", ""],
      ["proxlab, with all its controls and read-outs", part.withControls, "", ""],
    ],
  );
  table(
    ["part", "ms"],
    [
      ["the solve", part.solve],
      ["level sets and charts", part.draw],
      ["the browser's drawing of the three canvases", part.raster],
      ["in neither frame: the browser's layout of the controls", part.layoutWithControls],
      ["bare: the arithmetic, by hand in JavaScript", part.arithmetic],
      ["bare: putting the pixels on a canvas", part.pixels],
    ],
  );
}
if (wants("gestures")) {
  const rows = (await measure("gestures")).map(([cost = 0, frame = 0], i) => [
    GESTURES[i]?.[0],
    cost,
    times(cost / frame),
  ]);
  table(["gesture", "ms to paint", "of the frame"], rows);
}
if (wants("throttled")) {
  const [styles, rows] = [await measure("styles"), [] as (string | number)[][]];
  for (const [i, gesture] of GESTURES.entries()) {
    const rounds: [number, number][] = [];
    while (rounds.length < 5) {
      const fresh = await browser.newPage({ viewport });
      rounds.push(await throttled(fresh, `${url}blank.html`, gesture, styles[i] ?? ""));
      await fresh.close();
    }
    const blocks = rounds.map(([, block]) => block);
    const pace = gesture[3] === "editor" ? "" : median(rounds.map(([pace]) => pace));
    rows.push([gesture[0], pace, median(blocks), blocks.map((block) => block.toFixed(0)).join(", ")]);
  }
  table(["gesture, throttled", "ms between pictures", "longest block", "in each of five pages"], rows);
}
if (wants("growth")) {
  const rows = (await measure("growth")).map(([name, small, large]) => [name, small, large, times(large / small)]);
  table(["ten times the", "ms before", "ms after", "growth"], rows);
}
if (wants("data")) {
  const [runs, blocks] = await withBlocks(page, () => measure("data"));
  const rows = runs.map(([name, steps, time], i) => [name, String(steps), time, blocks[i]]);
  table(["in the page", "steps", "ms", "longest block"], rows);
}
await browser.close();
server.close();

if (wants("native")) {
  const home = join(root, "target", "python");
  const python = join(home, process.platform === "win32" ? "Scripts" : "bin", "python");
  console.log();
  if (attempt("python3", ["-m", "venv", home]) && attempt(python, ["-m", "pip", "install", "-qq", "scikit-learn"]))
    run(python, [join(root, "scripts", "bench", "lasso.py")]);
  else console.log("The comparison with scikit-learn is left out: it needs Python 3 with venv and pip.");
}
