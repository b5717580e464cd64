/** Prints the tables of `docs/speed.md`. Arguments choose among the parts, which that page names. */

import { cpus } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { launch } from "../browser.ts";
import { serve } from "../server.ts";
import { attempt, root, run } from "../system.ts";
import { withBlocks } from "./blocks.ts";
import { GESTURES } from "./cases.ts";
import { firstPictures } from "./load.ts";
import type { parts } from "./page.ts";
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

if (wants("load")) {
  const all = (await firstPictures()).toSorted((a, b) => a - b);
  table(["first picture", "median ms", "least", "most"], [["one element", median(all), all[0], all.at(-1)]]);
}
if (wants("frame")) {
  const rows = (await measure("frame")).map(({ name, proxlab, baseline }) => {
    const ratios = baseline.map((time, i) => time / (proxlab[i] ?? 0)).toSorted((a, b) => a - b);
    const [low, middle, high] = [1, 2, 3].map((quarter) => (ratios[(quarter * ratios.length) >> 2] ?? 0).toFixed(1));
    return [name, median(proxlab), median(baseline), `${middle}× (${low} to ${high})`];
  });
  table(["θ", "proxlab, ms", "baseline, ms", "proxlab's speed"], rows);
}
if (wants("gestures")) {
  const rows = (await measure("gestures")).map(([cost = 0, frame = 0], i) => [
    GESTURES[i]?.[0],
    cost,
    times(cost / frame),
  ]);
  table(["gesture", "ms to paint", "of the frame"], rows);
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
