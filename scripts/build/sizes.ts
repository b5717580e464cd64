/** Prints what there is to download, and fails if one element would download too much. */

import { gzipSync } from "node:zlib";
import { fail } from "../system.ts";
import type { Files } from "./pages.ts";
import { type Pieces, wasmName } from "./pieces.ts";

/** In gzipped kilobytes, with the pieces of any one preset or method. */
const LIMIT = 300;

function report(name: string, size: number): void {
  console.log(`${name.padEnd(50)}${size.toFixed(1).padStart(6)} KB gzipped`);
}

export function checkSizes(files: Files, pieces: Pieces): void {
  const sizes = new Map(
    Object.entries(files).map(([name, file]) => [name, gzipSync(file, { level: 9 }).length / 1000]),
  );
  const sum = (names: string[]): number => names.reduce((all, name) => all + (sizes.get(name) ?? 0), 0);
  const later = pieces.files.map((_, number) => wasmName(number)).slice(1);
  for (const [name, size] of sizes) if (!later.includes(name)) report(`dist/${name}`, size);
  report(`${later.length} pieces of the wasm, together`, sum(later));

  const download = (needs: number[]): number => sum(["proxlab.js", "proxlab.woff2", ...[0, ...needs].map(wasmName)]);
  const totals = [...pieces.needs].map(([name, all]) => [name, Math.max(...all.map(download))] as const);
  totals.sort((a, b) => b[1] - a[1]);
  const [name, most] = totals[0] ?? ["", 0];
  report("one <prox-lab>, with the first example", download([]));
  report("one <prox-lab>, with the median preset or method", totals[totals.length >> 1]?.[1] ?? 0);
  report(`one <prox-lab>, at most (${name})`, most);
  if (most > LIMIT && !process.argv.includes("--any-size"))
    fail(`That is past the limit of ${LIMIT} KB. If your compiler is the cause, add "-- --any-size" to the command.`);
}
