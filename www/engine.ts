/** Loads the wasm and the font, once for all the elements of a page. */

import init from "#wasm";

let loading: Promise<void> | undefined;

async function loadWasm(): Promise<void> {
  if (typeof WebAssembly === "undefined") throw new Error("This browser has no WebAssembly, which proxlab needs.");
  const response = await fetch(new URL("proxlab.wasm", import.meta.url));
  if (!response.ok) throw new Error(`proxlab.wasm could not be loaded (status ${response.status}).`);
  // As bytes, since streaming would need the server to send the right type.
  await init({ module_or_path: await response.arrayBuffer() });
}

async function loadFont(): Promise<void> {
  const bytes = Uint8Array.from(atob(MATH_FONT), (character) => character.charCodeAt(0));
  document.fonts.add(await new FontFace("proxlab math", bytes).load());
}

export function loadEngine(): Promise<void> {
  // Without the font, the system's serif still does.
  loading ??= Promise.all([loadWasm(), loadFont().catch(() => {})]).then(() => {});
  return loading;
}

export type Extras = typeof import("./extras/index.ts");

export function loadExtras(): Promise<Extras> {
  return import("#extras");
}
