/** Writes `dist/`. */

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildPages } from "./build/pages.ts";
import { buildWasm } from "./build/wasm.ts";
import { root } from "./system.ts";

const dist = join(root, "dist");
const files = await buildPages(buildWasm());
rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
for (const [name, content] of Object.entries(files)) {
  writeFileSync(join(dist, name), content);
  console.log(
    `dist/${name.padEnd(28)} ${(gzipSync(content, { level: 9 }).length / 1000).toFixed(1).padStart(6)} KB gzipped`,
  );
}
