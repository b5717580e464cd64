/** Writes `dist/`. `--dev` builds the wasm quickly and unoptimised. `--any-size` is accepted, and changes nothing. */

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Content, Site } from "./build/site.ts";
import { printSizes } from "./build/sizes.ts";
import { buildWasm } from "./build/wasm.ts";
import { root } from "./system.ts";

const isDev = process.argv.includes("--dev");
const site = new Site(buildWasm(isDev ? "dev" : "release"));
const files = new Map<string, Content>();
for (const name of site.names) files.set(name, await site.file(name));

const dist = join(root, "dist");
rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
for (const [name, content] of files) writeFileSync(join(dist, name), content);
if (!isDev) printSizes(files);
