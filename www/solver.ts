/** The solver without the page, for browsers and for Node. */

import bindings from "#bindings";
import type { Scene, Trace } from "./api.ts";
import type { Refusal } from "./types.ts";

let compiled: Promise<WebAssembly.Module> | undefined;
let engine: ReturnType<typeof bindings> | undefined;

async function compile(): Promise<WebAssembly.Module> {
  const url = new URL("./proxlab-solver.wasm", import.meta.url);
  // The name is kept from bundlers, which would look for the module in a build for browsers.
  const files = "node:fs/promises";
  const bytes =
    url.protocol === "file:"
      ? (await import(/* @vite-ignore */ /* webpackIgnore: true */ files)).readFile(url)
      : (await fetch(url)).arrayBuffer();
  return WebAssembly.compile(await bytes);
}

export async function solve(scene: Scene | string): Promise<Trace> {
  compiled ??= compile();
  const module = await compiled;
  if (!engine) {
    engine = bindings();
    engine.initSync({ module });
  }
  try {
    return engine.solve(typeof scene === "string" ? scene : JSON.stringify(scene));
  } catch (thrown) {
    if (!(thrown instanceof Error)) throw new Error((thrown as Refusal).message);
    // After a trap nothing in the instance can be trusted.
    engine = undefined;
    throw thrown;
  }
}
