/** What the build supplies. */

declare module "*.css" {
  const text: string;
  export default text;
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

/** The name of the custom section that marks the wasm of this build, and the size of that file in bytes. */
declare const WASM_BUILD_ID: string;
declare const WASM_SIZE: number;

/** In the classic script only: the wasm and the mathematical font, in base 64. */
declare const INLINED: { gzippedWasm: string; font: string };

/** In `proxlab-workbook.js` only: its wasm, gzipped and in base 64. */
declare const WORKBOOK_WASM: string;

/** In `proxlab-editor.js` only: the texts in `lessons/samples/`. */
declare const SAMPLES: Record<"en" | "pt-BR", { lesson: string; homework: string }>;
