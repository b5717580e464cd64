/** The colours that the styles give, as the wasm takes them. */

import type { Lab } from "#wasm";

const colours = new Map<string, number>();

/** Any CSS colour as 0xRRGGBB. */
function packed(colour: string): number {
  // A browser that guards against fingerprinting gives noise for pixels, so they are read only as a last resort.
  const channels = colour.match(/^rgb\((\d+), (\d+), (\d+)\)$/)?.slice(1);
  if (channels) return channels.reduce((all, part) => all * 256 + Number(part), 0);
  if (!colours.has(colour)) {
    const context = document
      .createElement("canvas")
      .getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
    // What is transparent is taken to lie on white.
    for (const fill of ["#fff", colour]) {
      context.fillStyle = fill;
      context.fillRect(0, 0, 1, 1);
    }
    if (colours.size > 100) colours.clear();
    colours.set(
      colour,
      context
        .getImageData(0, 0, 1, 1)
        .data.slice(0, 3)
        .reduce((all, part) => all * 256 + part, 0),
    );
  }
  return colours.get(colour) ?? 0;
}

/**
 * Says whether the colours are new to `lab`. `probe` has the paper for its background, the text for its colour, and the
 * accent for its outline.
 */
export function passColours(probe: Element, lab: Lab): boolean {
  const { backgroundColor, color, outlineColor } = getComputedStyle(probe);
  return color !== "" && lab.setColours(packed(backgroundColor), packed(color), packed(outlineColor));
}
