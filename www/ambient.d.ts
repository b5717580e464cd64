/** What the build supplies. */

declare module "*.css" {
  const text: string;
  export default text;
}

/** The bindings of the wasm, made anew on each call, so that an instance which has trapped can be replaced. */
declare module "#bindings" {
  export default function bindings(): typeof import("#wasm");
}

declare module "gifenc" {
  type Palette = number[][];
  export function quantize(rgba: Uint8ClampedArray, colours: number): Palette;
  export function applyPalette(rgba: Uint8ClampedArray, palette: Palette): Uint8Array;
  export function GIFEncoder(): {
    writeFrame(indices: Uint8Array, width: number, height: number, options: { palette: Palette; delay: number }): void;
    finish(): void;
    bytes(): Uint8Array<ArrayBuffer>;
  };
}

/** The mathematical font, in base 64. */
declare const MATH_FONT: string;
/** In the classic script only: the wasm, gzipped, in base 64. */
declare const PACKED_WASM: string;
