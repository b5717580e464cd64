/** The solver without the page, for browsers and for Node. */

import type { Scene, Trace } from "./api.ts";
import { type Engine, Program } from "./program.ts";
import { addressOf, count, fetched } from "./sources/wasm.ts";
import type { Refusal } from "./types.ts";

const program = new Program({
  count,
  async bytes(number): Promise<Uint8Array> {
    const address = addressOf(number);
    if (address.protocol !== "file:") return fetched(address);
    // The name is kept from bundlers, which would look for the module in a build for browsers.
    const files = "node:fs/promises";
    return (await import(/* @vite-ignore */ /* webpackIgnore: true */ files)).readFile(address);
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
