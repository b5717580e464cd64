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

declare module "#files" {
  /** The core and each piece. Each address is spelled out, so that bundlers copy the file along. */
  export const WASM: (() => URL)[];
  /** The pieces that a preset or a method is known to need. */
  export const NEEDS: Map<string, number[]>;
}

/** In the classic script only, in base 64: the wasm in one piece, gzipped, and the mathematical font. */
declare const PACKED: { wasm: string; font: string };
