/** Where the ES module finds its files. Each address is spelled out, so that bundlers copy the file along. */

import type { Parts } from "../parts.ts";
import type { Store } from "../program.ts";
import { addressOf, count, fetched } from "./wasm.ts";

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

export const store: Store = { count, bytes: (number) => fetched(addressOf(number)), bytesNow };

export function font(): Promise<BufferSource> {
  return fetched(new URL("./proxlab.woff2", import.meta.url));
}

function bytesNow(number: number): Uint8Array {
  const request = new XMLHttpRequest();
  request.open("GET", addressOf(number), false);
  // A blocking request gives only text. In this encoding each byte is one character.
  request.overrideMimeType("text/plain; charset=x-user-defined");
  request.send();
  if (request.status !== 200) throw new Error(`${addressOf(number).pathname}: HTTP ${request.status}`);
  return Uint8Array.from(request.responseText, (character) => character.charCodeAt(0));
}
