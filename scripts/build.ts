/** Writes `dist/`. `--dev` builds the wasm quickly and unoptimised. `--any-size` is accepted, and changes nothing. */

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildPages } from "./build/pages.ts";
import { printSizes } from "./build/sizes.ts";
import { buildWasm } from "./build/wasm.ts";
import { root } from "./system.ts";

const isDev = process.argv.includes("--dev");
const dist = join(root, "dist");
const files = await buildPages(buildWasm(isDev ? "dev" : "release"));
rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
for (const [name, content] of Object.entries(files)) writeFileSync(join(dist, name), content);
if (!isDev) printSizes(files);
