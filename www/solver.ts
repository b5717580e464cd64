/** The solver without the page, for browsers and for Node. */

import type { Scene, Trace } from "./api.ts";
import { type Engine, Program } from "./program.ts";
import { fetched, WASM } from "./sources/wasm.ts";
import type { Refusal } from "./types.ts";

const program = new Program({
  async bytes(name): Promise<BufferSource> {
    if (WASM[name]().protocol !== "file:") return fetched(name);
    // The name is kept from bundlers, which would look for the module in a build for browsers.
    const files = "node:fs/promises";
    return (await import(/* @vite-ignore */ /* webpackIgnore: true */ files)).readFile(WASM[name]());
  },
});
let engine: Engine | undefined;

export async function solve(scene: Scene | string): Promise<Trace> {
  await program.start();
  engine ??= program.instantiate();
  try {
    return engine.solve(typeof scene === "string" ? scene : JSON.stringify(scene));
  } catch (thrown) {
    if (!(thrown instanceof Error)) throw new Error((thrown as Refusal).message);
    // After a trap nothing in the instance can be trusted.
    engine = undefined;
    throw thrown;
  }
}
