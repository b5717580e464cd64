/** The languages, and the page's own words in each. */

import { parts } from "./parts.ts";

export const LANGUAGES = { en: "English", "pt-BR": "Português" } as const;
export type Language = keyof typeof LANGUAGES;

/** Takes English with `{}` for each value. */
export type Translate = (english: string, ...values: (string | number)[]) => string;

export function languageOf(tag: string): Language {
  return /^pt\b/i.test(tag) ? "pt-BR" : "en";
}

/** FNV-1a over the UTF-16 units, as the wasm computes it too. */
export function hash(english: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < english.length; i++) hash = Math.imul(hash ^ english.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}

/** It speaks English if the language has not been loaded. */
export function translator(language: Language): Translate {
  const [hashes, texts] = (language === "en" ? undefined : parts[language]) ?? [[], ""];
  const entries = new Map(texts.split("\n").map((text, i) => [hashes[i], text]));
  return (english, ...values) => {
    const template = (hashes.length > 0 && entries.get(hash(english))) || english;
    return values.length > 0 ? template.replaceAll("{}", () => String(values.shift())) : template;
  };
}
