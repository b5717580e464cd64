/** `proxlab-solver.js`: the solver without the page, for browsers and for Node. */

import initialise, { __wbg_reset_state as restart, solve as solveInWasm } from "#wasm";
import type { Scene, Trace } from "../types/api.ts";
import { BuildMismatchError, DownloadError, downloadWasm, isOfThisBuild } from "../wasm/download.ts";
import { isRefusal, isTrap } from "../wasm/trap.ts";

async function compileWasm(): Promise<WebAssembly.Module> {
  const address = new URL("./proxlab.wasm", import.meta.url);
  if (address.protocol !== "file:") return downloadWasm(address);
  // The name is kept from bundlers, which would look for the module in a build for browsers.
  const files = "node:fs/promises";
  const { readFile } = await import(/* @vite-ignore */ /* webpackIgnore: true */ files);
  const module = await WebAssembly.compile(await readFile(address));
  if (!isOfThisBuild(module)) throw new BuildMismatchError(address.pathname);
  return module;
}

let loading: Promise<unknown> | undefined;

async function load(): Promise<void> {
  try {
    await initialise({ module_or_path: await compileWasm() });
  } catch (thrown) {
    loading = undefined;
    if (thrown instanceof DownloadError) throw new Error(`proxlab could not be downloaded (${thrown.message}).`);
    if (thrown instanceof BuildMismatchError)
      throw new Error(`${thrown.message} is from another build of proxlab than this script. Reload both.`);
    throw thrown;
  }
}

export async function solve(scene: Scene | string): Promise<Trace> {
  loading ??= load();
  await loading;
  try {
    return solveInWasm(typeof scene === "string" ? scene : JSON.stringify(scene));
  } catch (thrown) {
    if (isTrap(thrown)) restart();
    throw isRefusal(thrown) ? new Error(thrown.message) : thrown;
  }
}
