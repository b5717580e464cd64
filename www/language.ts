/** The languages, and the page's own words in each. */

import { parts } from "./parts.ts";

export const LANGUAGES = { en: "English", "pt-BR": "Português" } as const;
export type Language = keyof typeof LANGUAGES;

/** Takes English with `{}` for each value. */
export type Translate = (english: string, ...values: (string | number)[]) => string;

export function languageOf(tag: string): Language {
  return /^pt\b/i.test(tag) ? "pt-BR" : "en";
}

/** It speaks English if the language has not been loaded. */
export function translator(language: Language): Translate {
  const entries = new Map(Object.entries((language === "en" ? undefined : parts[language]) ?? {}));
  return (english, ...values) => {
    const template = entries.get(english) ?? english;
    return values.length > 0 ? template.replaceAll("{}", () => String(values.shift())) : template;
  };
}
