/** While a drag is too slow, its pictures are one level coarser. They are sharpened when it rests. */

import type { MeasuredCanvas } from "./canvas-observer.ts";

/** A frame with more milliseconds of work is slow. Without a GPU, the browser takes about as long again to show it. */
const SLOW_MS = 20;
/** One slow frame may be due to the compiler or the garbage collector, so it takes so many in a row. */
const SLOW_FRAMES = 3;
/** A pause of so many milliseconds ends a drag. */
const REST_MS = 250;
/** How many times as wide the cells of coarse level sets are. */
const COARSENESS = 3;
/** The longest side of a canvas that every browser allows, in pixels. */
const MAX_SIDE = 4096;

export class AdaptiveResolution {
  #isCoarse = false;
  /** How many full-resolution frames in a row were slow. It outlasts a drag, so the next turns coarse sooner. */
  #slowFrames = 0;
  /** Runs from each change until the drag rests. */
  #restTimer: ReturnType<typeof setTimeout> | undefined;
  readonly #sharpen: () => void;

  constructor(sharpen: () => void) {
    this.#sharpen = sharpen;
  }

  get coarseness(): number {
    return this.#isCoarse ? COARSENESS : 1;
  }

  /** How many of a canvas's pixels go to a CSS pixel. */
  pixelRatio({ panel, width, height, deviceRatio }: MeasuredCanvas): number {
    // The charts' thin lines and small type need at least two.
    const sharp = Math.max(deviceRatio, panel === 0 ? 1 : 2);
    return Math.min(this.#isCoarse ? 1 : sharp, MAX_SIDE / Math.max(width, height));
  }

  /** Runs a frame that follows a change. A change on its own is no drag, and is always painted in full. */
  timeFrame(frame: () => void): void {
    this.#isCoarse = this.#restTimer !== undefined && this.#slowFrames >= SLOW_FRAMES;
    const start = performance.now();
    frame();
    if (!this.#isCoarse) this.#slowFrames = performance.now() - start > SLOW_MS ? this.#slowFrames + 1 : 0;
    clearTimeout(this.#restTimer);
    this.#restTimer = setTimeout(() => this.reset(), REST_MS);
  }

  /** Returns to full resolution. */
  reset(): void {
    const wasCoarse = this.#isCoarse;
    clearTimeout(this.#restTimer);
    this.#restTimer = undefined;
    this.#isCoarse = false;
    if (wasCoarse) this.#sharpen();
  }
}
