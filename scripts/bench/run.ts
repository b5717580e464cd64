/** Times one frame of a slider drag in Chromium, beside the usual way of drawing level sets in JavaScript. */

import { cpus } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { launch } from "../browser.ts";
import { serve } from "../server.ts";
import { root } from "../system.ts";

const bundle = await build({ entryPoints: [join(root, "scripts", "bench", "page.ts")], bundle: true, write: false });
const { server, url } = await serve(0, {
  "/bench.html":
    '<!doctype html><script type="module" src="proxlab.js"></script><script src="bench.js"></script><body>',
  "/bench.js": bundle.outputFiles[0]?.text ?? "",
});
const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1540, height: 1100 } });
await page.goto(`${url}bench.html`);
const results = await page.evaluate<[string, number][]>("measure()");
const box = await page.locator("prox-lab canvas").first().boundingBox();

console.log(`Chromium ${browser.version()} on ${cpus().length} × ${cpus()[0]?.model}`);
console.log(`proxlab's level sets are ${box?.width} × ${box?.height} pixels; the baseline's are 800 × 800.\n`);
for (const [name, time] of results) {
  const ratio = (results[0]?.[1] ?? Number.NaN) / time;
  console.log(`${name.padEnd(44)}${time.toFixed(1).padStart(7)} ms${ratio.toFixed(1).padStart(7)}×`);
}
await browser.close();
server.close();
