/** MathML needs a mathematical font, and many systems have none. This cuts STIX Two Math down to what is used. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import subsetFont from "subset-font";
import { root } from "../system.ts";

export const FONT_PACKAGE = "@fontsource/stix-two-math";
const folder = join(root, "node_modules", FONT_PACKAGE);
export const FONT_LICENCE: string = join(folder, "LICENSE");

export function range(first: number, last: number): string {
  return String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, i) => first + i));
}

/** Upright capitals come only in names that users make up, and the system's serif does for those. */
const ascii = ` !()+,-./:;<=>[]^{|}~${range(0x30, 0x39)}${range(0x61, 0x7a)}`;
const italicLatin = `${range(0x1d434, 0x1d467)}ℎ`;
const italicGreek = range(0x1d6fc, 0x1d714);
/** The T of a transposition, and the Greek capitals that differ from Latin ones. */
const upright = "TΓΘΛΞΠΣΦΨΩ";
const scripts = "₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹⁻*\u200a";
const signs = "−×·⋅≤≥≠≈←→∇∑√∞′″∗‖∈∂°…±½¾Δℓ⊤\u0303∏∀⊙⟨⟩⋯⋮";

export function subsetOfFont(characters: string, targetFormat: "woff2" | "sfnt"): Promise<Buffer> {
  const whole = readFileSync(join(folder, "files", "stix-two-math-latin-400-normal.woff2"));
  const options = { targetFormat, noLayoutClosure: true, noHinting: true, keepFeatures: [] } as const;
  return subsetFont(whole, characters, options);
}

let subset: Promise<Buffer> | undefined;

export function mathFont(): Promise<Buffer> {
  subset ??= subsetOfFont(ascii + italicLatin + italicGreek + upright + scripts + signs, "woff2");
  return subset;
}
