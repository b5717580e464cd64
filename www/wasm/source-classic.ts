/** Where the classic script finds its files. It can fetch nothing, so it carries the wasm and the font inside. */

import type { Language } from "../i18n/language.ts";
import type { OnProgress } from "./download.ts";
import { runScript } from "./script-tag.ts";

const base = (document.currentScript as HTMLScriptElement | null)?.src || location.href;

export function beside(name: string): URL {
  return new URL(name, base);
}

export function runDictionary(language: Exclude<Language, "en">): Promise<void> {
  return runScript(beside(`proxlab-${language}.js`).href);
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

export async function compileWasm(_onProgress: OnProgress): Promise<WebAssembly.Module> {
  const bytes = new Blob([fromBase64(INLINED.gzippedWasm)]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(bytes).arrayBuffer());
}

export async function font(): Promise<BufferSource> {
  return fromBase64(INLINED.font);
}
