/**
 * What is loaded on demand. Each part is a script that leaves its value here, so it runs alike as a module, as a
 * classic script in a sandboxed frame, and inlined in a page that opens from disk.
 */

import type { pages } from "./app/learn.ts";

/** From each English text to its translation. */
export type Dictionary = Record<string, string>;

export interface Parts {
  "pt-BR": Dictionary;
  "lessons-en": ReturnType<typeof pages>;
  "lessons-pt-BR": ReturnType<typeof pages>;
}

export const parts: Partial<Parts> = Reflect.get(globalThis, "proxlabParts") ?? {};
Reflect.set(globalThis, "proxlabParts", parts);
