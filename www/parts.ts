/**
 * What is loaded on demand. Each part is a script that leaves its value here, so it runs alike as a module, as a
 * classic script in a sandboxed frame, and inlined in a page that opens from disk.
 */

import type { pages } from "./app/learn.ts";

/** The hashes of the English texts in rising order, and their translations with a line end after each. */
export type Dictionary = [hashes: number[], texts: string];

export interface Parts {
  extras: typeof import("./extras/dialogs.ts");
  "pt-BR": Dictionary;
  "lessons-en": ReturnType<typeof pages>;
  "lessons-pt-BR": ReturnType<typeof pages>;
}

export const parts: Partial<Parts> = Reflect.get(globalThis, "proxlabParts") ?? {};
Reflect.set(globalThis, "proxlabParts", parts);
