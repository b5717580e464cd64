/** What the build supplies. */

declare module "*.css" {
  const text: string;
  export default text;
}

/** A new instance of the wasm with bindings of its own, so that one which has trapped can be replaced. */
declare module "#bindings" {
  export default function bindings(
    core: WebAssembly.Module,
    need: (piece: number, core: WebAssembly.Exports) => void,
  ): typeof import("#wasm");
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
/** The pieces of the wasm, by their numbers. */
declare const PIECES: import("./program.ts").Piece[];
/** In the classic script only: the core and each piece, gzipped, in base 64. */
declare const PACKED_WASM: Record<string, string>;
