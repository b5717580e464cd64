/** Where the classic script finds its files. It can fetch nothing, so it carries the wasm and the font inside. */

import type { Language } from "../i18n/language.ts";
import type { OnProgress } from "./download.ts";
import { compileGzipped, fromBase64 } from "./inlined.ts";
import { runScript } from "./script-tag.ts";

declare global {
  /** A host with no server, such as a notebook, leaves here the address of each file that it holds. */
  var proxlabFiles: Record<string, string> | undefined;
}

const base = (document.currentScript as HTMLScriptElement | null)?.src || location.href;

export function beside(name: string): URL {
  // As for a page opened from disk, no other file is published.
  if (globalThis.proxlabFiles) return new URL(globalThis.proxlabFiles[name] ?? name, "file:///");
  return new URL(name, base);
}

export function runDictionary(language: Exclude<Language, "en">): Promise<void> {
  return runScript(beside(`proxlab-${language}.js`).href);
}

export function compileWasm(_onProgress: OnProgress): Promise<WebAssembly.Module> {
  return compileGzipped(INLINED.gzippedWasm);
}

export async function font(): Promise<BufferSource> {
  return fromBase64(INLINED.font);
}
