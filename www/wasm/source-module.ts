/** Where the ES module finds its files. Each address is spelled out, so that bundlers copy the file along. */

import type { Language } from "../i18n/language.ts";
import { BuildMismatchError, downloadWasm, type OnProgress } from "./download.ts";

const DICTIONARIES: Record<Exclude<Language, "en">, () => URL> = {
  "pt-BR": () => new URL("./proxlab-pt-BR.js", import.meta.url),
};

/** For a file that only a published `dist/` has. */
export function beside(name: string): URL {
  return new URL(name, import.meta.url);
}

export async function runDictionary(language: Exclude<Language, "en">): Promise<void> {
  await import(/* @vite-ignore */ /* webpackIgnore: true */ DICTIONARIES[language]().href);
}

/** Reloading a page does not make the browser ask for its scripts again, so this replaces them in the cache. */
async function refreshCachedScripts(): Promise<void> {
  const ours = [...document.scripts].map(({ src }) => src).filter((src) => src.startsWith(beside("proxlab").href));
  const refresh = async (src: string): Promise<unknown> => (await fetch(src, { cache: "reload" })).arrayBuffer();
  await Promise.allSettled([...new Set([import.meta.url, ...ours])].map(refresh));
}

export async function compileWasm(onProgress: OnProgress): Promise<WebAssembly.Module> {
  try {
    return await downloadWasm(new URL("./proxlab.wasm", import.meta.url), onProgress);
  } catch (thrown) {
    if (thrown instanceof BuildMismatchError) await refreshCachedScripts();
    throw thrown;
  }
}

export async function font(): Promise<BufferSource> {
  return (await fetch(new URL("./proxlab.woff2", import.meta.url))).arrayBuffer();
}
