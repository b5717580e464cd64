/** The wasm, the font and the languages, loaded once for all the elements of a page. */

import { compileWasm, font, runDictionary } from "#source";
import initialise, * as bindings from "#wasm";
import { dictionaries, type Language } from "../i18n/language.ts";
import type { OnProgress } from "./download.ts";

/** The functions and classes that `src/web/` exports. */
export type Engine = typeof bindings;

let loading: Promise<void> | undefined;
const progressListeners = new Set<OnProgress>();
/** Counts the restarts. A `Lab` from before one can no longer be used. */
export let generation = 0;
/** The language that the instance is set to, and the number that it has given each language. */
let speaking: Language = "en";
let languageNumbers: Partial<Record<Language, number>> = { en: 0 };
const dictionaryRequests = new Map<Language, Promise<void>>();

async function loadFont(): Promise<void> {
  document.fonts.add(await new FontFace("proxlab math", await font()).load());
}

async function load(): Promise<void> {
  // Without the font, the system's serif still does.
  const fontLoaded = loadFont().catch(() => {});
  const module = await compileWasm((share) => {
    for (const listener of progressListeners) listener(share);
  });
  await Promise.all([initialise({ module_or_path: module }), fontLoaded]);
}

/** If it fails, the next element to call it tries again. */
export async function loadEngine(onProgress: OnProgress): Promise<void> {
  progressListeners.add(onProgress);
  try {
    loading ??= load();
    await loading;
  } catch (thrown) {
    loading = undefined;
    throw thrown;
  } finally {
    progressListeners.delete(onProgress);
  }
}

/** A language that cannot be had leaves English. */
export async function loadLanguage(language: Language): Promise<void> {
  if (language === "en" || dictionaries()[language]) return;
  const request = dictionaryRequests.get(language) ?? runDictionary(language).catch(() => {});
  dictionaryRequests.set(language, request);
  await request;
  dictionaryRequests.delete(language);
}

/** The engine, set to speak `language`. It must have been loaded. */
export function engine(language: Language): Engine {
  if (speaking !== language) {
    const dictionary = dictionaries()[language];
    if (dictionary) languageNumbers[language] ??= bindings.addLanguage(JSON.stringify(dictionary));
    bindings.useLanguage(languageNumbers[language] ?? 0);
    speaking = dictionary ? language : "en";
  }
  return bindings;
}

/** Replaces the instance, after a trap. */
export function restartEngine(): void {
  bindings.__wbg_reset_state();
  generation++;
  speaking = "en";
  languageNumbers = { en: 0 };
}
