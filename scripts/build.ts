/** Writes `dist/`. */

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildPages } from "./build/pages.ts";
import { buildWasm } from "./build/wasm.ts";
import { fail, root } from "./system.ts";

/**
 * In gzipped kilobytes, what every `<prox-lab>` downloads: its size today, with room for another compiler. The aim of
 * 300 is not met; see `docs/speed.md`.
 */
const LIMIT = 540;

const kilobytes = (content: string | Buffer = ""): number => gzipSync(content, { level: 9 }).length / 1000;
const report = (name: string, size: number): void =>
  console.log(`${name.padEnd(34)}${size.toFixed(1).padStart(6)} KB gzipped`);

const dist = join(root, "dist");
const files = await buildPages(buildWasm());
rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
for (const [name, content] of Object.entries(files)) {
  writeFileSync(join(dist, name), content);
  report(`dist/${name}`, kilobytes(content));
}
const element = kilobytes(files["proxlab.js"]) + kilobytes(files["proxlab.wasm"]);
report("proxlab.js and proxlab.wasm", element);
if (element > LIMIT) fail(`One <prox-lab> downloads ${element.toFixed(1)} KB, and the limit is ${LIMIT} KB.`);
