/** Where the ES module finds its files. Each address is spelled out, so that bundlers copy the file along. */

import type { Parts } from "../parts.ts";

const PARTS: Record<keyof Parts, () => URL> = {
  extras: () => new URL("./proxlab-extras.js", import.meta.url),
  "pt-BR": () => new URL("./proxlab-pt-BR.js", import.meta.url),
  "lessons-en": () => beside("proxlab-lessons-en.js"),
  "lessons-pt-BR": () => beside("proxlab-lessons-pt-BR.js"),
};

/** For a file that only a published `dist/` has. */
export function beside(name: string): URL {
  return new URL(name, import.meta.url);
}

export async function runPart(name: keyof Parts): Promise<void> {
  await import(/* @vite-ignore */ /* webpackIgnore: true */ PARTS[name]().href);
}

export async function wasmBytes(): Promise<ArrayBuffer> {
  const response = await fetch(new URL("./proxlab.wasm", import.meta.url));
  if (!response.ok) throw new Error(`proxlab.wasm: HTTP ${response.status}`);
  // As bytes, since streaming would need the server to send the right type.
  return response.arrayBuffer();
}
