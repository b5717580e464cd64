/** The languages, and the page's own words in each. */

export const LANGUAGES = { en: "English", "pt-BR": "Português" } as const;
export type Language = keyof typeof LANGUAGES;

/** From each English text to its translation. */
export type Dictionary = Record<string, string>;

/** Takes English with `{}` for each value. */
export type Translate = (english: string, ...values: (string | number)[]) => string;

declare global {
  var proxlabDictionaries: Partial<Record<Language, Dictionary>> | undefined;
}

/**
 * The dictionaries that have been loaded. Each is a script that leaves itself in this global, so it runs alike as a
 * module, as a classic script in a sandboxed frame, and inlined in a page that opens from disk.
 */
export function dictionaries(): Partial<Record<Language, Dictionary>> {
  globalThis.proxlabDictionaries ??= {};
  return globalThis.proxlabDictionaries;
}

export function languageOf(tag: string): Language {
  return /^pt\b/i.test(tag) ? "pt-BR" : "en";
}

/** It speaks English if the language has not been loaded. */
export function translator(language: Language): Translate {
  const entries = new Map(Object.entries(dictionaries()[language] ?? {}));
  return (english, ...values) => {
    const template = entries.get(english) ?? english;
    return values.length > 0 ? template.replaceAll("{}", () => String(values.shift())) : template;
  };
}
