/** Where the classic script finds its files. It can fetch nothing, so it carries the wasm inside. */

import type { Parts } from "../parts.ts";
import type { Store } from "../program.ts";
import { fromBase64 } from "./base64.ts";

const base = (document.currentScript as HTMLScriptElement | null)?.src || location.href;

export function beside(name: string): URL {
  return new URL(name, base);
}

export function runPart(name: keyof Parts): Promise<void> {
  const script = Object.assign(document.createElement("script"), { src: beside(`proxlab-${name}.js`).href });
  return new Promise((resolve, reject) => {
    script.addEventListener("load", () => resolve());
    script.addEventListener("error", () => reject(new Error(script.src)));
    document.head.append(script);
  });
}

export const store: Store = {
  bytes(name): Promise<ArrayBuffer> {
    const packed = new Blob([fromBase64(PACKED_WASM[name] ?? "")]);
    return new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  },
};
