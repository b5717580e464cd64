/** Writes `dist/`. */

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildPages } from "./build/pages.ts";
import { cutWasm } from "./build/pieces.ts";
import { checkSizes } from "./build/sizes.ts";
import { compileWasm } from "./build/wasm.ts";
import { root } from "./system.ts";

const dist = join(root, "dist");
const pieces = await cutWasm(compileWasm());
const files = await buildPages(pieces);
rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
for (const [name, content] of Object.entries(files)) writeFileSync(join(dist, name), content);
checkSizes(files, pieces);
