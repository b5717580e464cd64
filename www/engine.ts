/** The wasm and the font, loaded once for all the elements of a page. */

import { font, runPart, store } from "#source";
import type { Language } from "./language.ts";
import { type Parts, parts } from "./parts.ts";
import { type Engine, Program } from "./program.ts";

export const program = new Program(store);

let loading: Promise<void> | undefined;
let running: { engine: Engine; speaks: Language; numbers: Partial<Record<Language, number>> } | undefined;
const fetching = new Map<keyof Parts, Promise<void>>();

async function loadFont(): Promise<void> {
  document.fonts.add(await new FontFace("proxlab math", await font()).load());
}

export function loadEngine(): Promise<void> {
  // Without the font, the system's serif still does.
  loading ??= Promise.all([program.start(), loadFont().catch(() => {})]).then(() => {});
  return loading;
}

export async function loadPart<Name extends keyof Parts>(name: Name): Promise<Parts[Name]> {
  if (!parts[name]) {
    if (!fetching.has(name))
      fetching.set(
        name,
        runPart(name).finally(() => fetching.delete(name)),
      );
    await fetching.get(name);
  }
  return parts[name] as Parts[Name];
}

/** A language that cannot be had leaves English. */
export async function loadLanguage(language: Language): Promise<void> {
  if (language !== "en") await loadPart(language).catch(() => {});
}

/** The engine, set to speak `language`. It must have been loaded. */
export function engine(language: Language): Engine {
  running ??= { engine: program.instantiate(), speaks: "en", numbers: { en: 0 } };
  if (running.speaks !== language) {
    const dictionary = language === "en" ? undefined : parts[language];
    if (dictionary)
      running.numbers[language] ??= running.engine.addLanguage(Uint32Array.from(dictionary[0]), dictionary[1]);
    running.engine.useLanguage(running.numbers[language] ?? 0);
    running.speaks = dictionary ? language : "en";
  }
  return running.engine;
}

/** After a trap nothing in the instance can be trusted. The next call makes a new one. */
export function discardEngine(): void {
  running = undefined;
}
