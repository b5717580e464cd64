/** Prints the tables of `docs/speed.md`. Arguments choose among `frame`, `gestures`, `growth`, `data` and `native`. */

import { cpus } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { launch } from "../browser.ts";
import { serve } from "../server.ts";
import { attempt, root, run } from "../system.ts";
import type { parts } from "./page.ts";

type Parts = typeof parts;

const wants = (part: string): boolean => process.argv.length <= 2 || process.argv.includes(part);

function table(head: string[], rows: (string | number | undefined)[][]): void {
  const line = (cells: (string | number | undefined)[]): string =>
    `| ${cells.map((cell) => (typeof cell === "number" ? cell.toFixed(cell < 100 ? 1 : 0) : cell)).join(" | ")} |`;
  console.log(["", line(head), `${"|---".repeat(head.length)}|`, ...rows.map(line)].join("\n"));
}

const times = (ratio: number): string => `${ratio.toFixed(1)}×`;

const block = (time = 0): string | number => time || "under 50";

const bundle = await build({ entryPoints: [join(root, "scripts", "bench", "page.ts")], bundle: true, write: false });
const { server, url } = await serve(0, {
  "/bench.html":
    '<!doctype html><meta charset="utf-8"><script type="module" src="proxlab.js"></script><script src="bench.js"></script><body>',
  "/bench.js": bundle.outputFiles[0]?.text ?? "",
});
const browser = await launch("--js-flags=--expose-gc");
const page = await browser.newPage({ viewport: { width: 1700, height: 1100 } });
await page.goto(`${url}bench.html`);
console.log(`Chromium ${browser.version()} on ${cpus().length} × ${cpus()[0]?.model}`);

function measure<Name extends keyof Parts>(name: Name): Promise<Awaited<ReturnType<Parts[Name]>>> {
  return page.evaluate(`parts.${name}()`);
}

if (wants("frame")) {
  const { proxlab = 0, withControls = 0, byHand = 0, mathjs = 0, ...part } = await measure("frame");
  table(
    ["pipeline", "ms a frame", "proxlab's speed", "with its controls"],
    [
      ["mathjs with d3-contour", mathjs, times(mathjs / proxlab), times(mathjs / withControls)],
      ["hand-written JavaScript with d3-contour", byHand, times(byHand / proxlab), times(byHand / withControls)],
      ["proxlab", proxlab, "", ""],
      ["proxlab, in its first 30 frames", part.first, "", ""],
      ["proxlab, with all its controls and read-outs", withControls, "", ""],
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
  const [plain, devtools] = [await measure("gestures"), await page.context().newCDPSession(page)];
  await devtools.send("Emulation.setCPUThrottlingRate", { rate: 4 });
  const slowed = [await measure("drags"), await measure("drags"), await measure("drags")];
  await devtools.send("Emulation.setCPUThrottlingRate", { rate: 1 });
  table(
    [
      "gesture",
      "ms to paint",
      "of the frame",
      "throttled: ms between pictures",
      "longest block, in each of three rounds",
    ],
    plain.map(([name, cost, frame], i) => [
      name,
      cost,
      times(cost / frame),
      slowed[1]?.[i]?.[1],
      slowed.map((round) => block(round[i]?.[2])).join(", "),
    ]),
  );
}
if (wants("growth")) {
  const rows = (await measure("growth")).map(([name, small, large]) => [name, small, large, times(large / small)]);
  table(["ten times the", "ms before", "ms after", "growth"], rows);
}
if (wants("data")) {
  const rows = (await measure("data")).map(([name, steps, time, longest]) => [
    name,
    String(steps),
    time,
    block(longest),
  ]);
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
