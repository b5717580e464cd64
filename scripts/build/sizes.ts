/** Prints what there is to download. */

import { gzipSync } from "node:zlib";

/** For one element, in gzipped kilobytes. Sizes vary with the compiler, so passing it is no reason to fail a build. */
const BUDGET_KB = 900;
export const ELEMENT_FILES = ["proxlab.js", "proxlab.wasm", "proxlab.woff2"];

function gzippedKb(content: string | Buffer): number {
  return gzipSync(content, { level: 9 }).length / 1000;
}

export function printSizes(files: Map<string, string | Buffer>): void {
  const print = (name: string, size: number): void =>
    console.log(`${name.padEnd(40)}${size.toFixed(1).padStart(7)} KB gzipped`);
  let element = 0;
  for (const [name, content] of files) {
    const size = gzippedKb(content);
    print(`dist/${name}`, size);
    if (ELEMENT_FILES.includes(name)) element += size;
  }
  print(`one <prox-lab> (budget ${BUDGET_KB})`, element);
}
