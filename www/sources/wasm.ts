/** Where the modules find the wasm. Each address is spelled out, so that bundlers copy the file along. */

import type { Piece } from "../program.ts";

export const WASM: Record<Piece | "core", () => URL> = {
  core: () => new URL("./proxlab.wasm", import.meta.url),
  multipliers: () => new URL("./proxlab-multipliers.wasm", import.meta.url),
  minimax: () => new URL("./proxlab-minimax.wasm", import.meta.url),
  proximal: () => new URL("./proxlab-proximal.wasm", import.meta.url),
  splitting: () => new URL("./proxlab-splitting.wasm", import.meta.url),
  data: () => new URL("./proxlab-data.wasm", import.meta.url),
  views: () => new URL("./proxlab-views.wasm", import.meta.url),
  files: () => new URL("./proxlab-files.wasm", import.meta.url),
  links: () => new URL("./proxlab-links.wasm", import.meta.url),
};

export async function fetched(name: Piece | "core"): Promise<ArrayBuffer> {
  const response = await fetch(WASM[name]());
  if (!response.ok) throw new Error(`${WASM[name]().pathname}: HTTP ${response.status}`);
  // As bytes, since streaming would need the server to send the right type.
  return response.arrayBuffer();
}
