/** Cuts the wasm into a core and pieces, by what runs in the trials. */

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import binaryen from "binaryen";
import type bindings from "#bindings";
import { packed } from "./pack.ts";
import { trials, withStandIns } from "./trials.ts";
import { bindgen, glue } from "./wasm.ts";

export interface Pieces {
  /** Packed. The core comes first. */
  files: Buffer[];
  /** The wasm uncut, which is smaller than they are together. */
  whole: Buffer;
  /** For each preset and each method, the pieces that its trials have needed, each trial apart. */
  needs: Map<string, number[][]>;
}

export function wasmName(number: number): string {
  return number === 0 ? "proxlab.wasm" : `proxlab-${number}.wasm`;
}

function optimised(name: number | "whole"): Buffer {
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  // The lowest addresses are the far end of the stack.
  binaryen.setLowMemoryUnused(true);
  // A function on its own compresses better, and is sooner found to be hot.
  binaryen.setOneCallerInlineMaxSize(12);
  const module = binaryen.readBinary(readFileSync(join(glue, `${name}.wasm`)));
  module.optimize();
  // Functions of like names are alike, and gzip sees only what is near.
  module.runPasses(["reorder-functions-by-name", "strip-target-features"]);
  const bytes = Buffer.from(module.emitBinary());
  module.dispose();
  return bytes;
}

/** The module `#files`. A method is known to need what all its trials did. */
function writeList({ files, needs }: Pieces): void {
  const addresses = files.map((_, number) => `() => new URL("./${wasmName(number)}", import.meta.url)`);
  const known = [...needs].map(([name, all]) => [name, all.reduce((a, b) => a.filter((piece) => b.includes(piece)))]);
  const source = `export const WASM = [${addresses}];\nexport const NEEDS = /* @__PURE__ */ new Map(${JSON.stringify(known)});\n`;
  writeFileSync(join(glue, "files.js"), source);
}

export async function cutWasm(compiled: string): Promise<Pieces> {
  const bind: typeof bindings = (await import(pathToFileURL(join(glue, "bindings.js")).href)).default;
  const traced = new WebAssembly.Module(readFileSync(join(glue, "traced.wasm")));
  const outcomes = withStandIns(() =>
    trials(bind(traced, () => {})).map(({ name, act }) => {
      const ran: number[] = [];
      act(bind(traced, (index) => ran.push(index)));
      return { name, ran };
    }),
  );
  writeFileSync(join(glue, "trials.txt"), outcomes.map(({ ran }) => ran.join(" ")).join("\n"));
  bindgen("cut", compiled, glue);
  const owners: number[] = JSON.parse(readFileSync(join(glue, "owners.json"), "utf8"));
  const needs: Pieces["needs"] = new Map();
  for (const { name, ran } of outcomes) {
    const pieces = [...new Set(ran.map((index) => owners[index] ?? 0))].filter(Boolean).sort((a, b) => a - b);
    if (name) needs.set(name, [...(needs.get(name) ?? []), pieces]);
  }
  const files = Array.from({ length: Math.max(...owners) + 1 }, (_, number) => optimised(number));
  const pieces = { files: packed(files), whole: packed([optimised("whole")])[0] as Buffer, needs };
  writeList(pieces);
  return pieces;
}
