/**
 * Cuts STIX Two Math down to the font of PDF figures: `npx tsx scripts/figure-font.ts`. The result is committed, so that
 * the crate builds without Node.
 */

import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FONT_LICENCE, range, subsetOfFont } from "./build/font.ts";
import { root } from "./system.ts";

/** Users' names may be in any of these alphabets. */
const latin = range(0x20, 0x7e) + range(0xa0, 0x17f) + range(0x218, 0x21b) + range(0x1ea0, 0x1ef9);
const accents = range(0x300, 0x30c) + range(0x327, 0x328);
const greek = range(0x384, 0x3d6) + range(0x3f0, 0x3f5);
const cyrillic = range(0x400, 0x45f) + range(0x490, 0x491);
const italics = `${range(0x1d434, 0x1d467)}ℎ${range(0x1d6fc, 0x1d714)}`;
const punctuation = range(0x2010, 0x2027) + range(0x2030, 0x2034) + range(0x2070, 0x208e);
const signs = `${range(0x2190, 0x2195)}${range(0x2200, 0x222b)}≈≠≡≤≥⊂⊆⊙⊤⊥⋅⋮⋯⟨⟩↦ℓℝ\u2126€₹✓`;

const folder = join(root, "src", "plot", "figure", "font");
const characters = latin + accents + greek + cyrillic + italics + punctuation + signs;
writeFileSync(join(folder, "stix-two-math-subset.ttf"), await subsetOfFont(characters, "sfnt"));
copyFileSync(FONT_LICENCE, join(folder, "OFL.txt"));
