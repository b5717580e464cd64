/** Finds examples by the words of their titles, captions, groups, methods and problems. */

import type { Example } from "../host.ts";

/** Without case or accents, and with ℓ₁ as l1. */
function wordsOf(text: string): string[] {
  const plain = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return plain.match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** Each word of the query must begin a word of the example, so that "ista" does not find "distance". */
export function matches({ id, name, group, captionHtml, keywords = "" }: Example, query: string): boolean {
  const words = wordsOf([id, name, group, captionHtml.replace(/<[^>]*>|&\w+;/g, ""), keywords].join(" "));
  return wordsOf(query).every((wanted) => words.some((word) => word.startsWith(wanted)));
}
