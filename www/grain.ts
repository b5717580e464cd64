/** Decides how coarse the picture is: on a machine that cannot keep up with a drag it gives way, until the drag rests. */

/** In milliseconds: a frame that is too slow, and the pause that ends a run of changes. */
const SLOW = 24;
const REST = 250;

export class Grain {
  /** How many times wider than usual the cells are now. */
  value = 1;
  /** What the last frames of this machine called for. */
  #needed = 1;
  #wasSlow = false;
  #timer: ReturnType<typeof setTimeout> | undefined;
  readonly #rested: () => void;

  constructor(rested: () => void) {
    this.#rested = rested;
  }

  /** Paints a frame that follows a change. One change on its own is painted in full. */
  time(isDragging: boolean, paint: () => void): void {
    this.value = isDragging || this.#timer !== undefined ? this.#needed : 1;
    const start = performance.now();
    paint();
    const took = performance.now() - start;
    // One slow frame may be the compiler's or the collector's.
    if (took > SLOW && this.#wasSlow) this.#needed = Math.max(this.#needed, Math.min(this.value + 2, 5));
    else if (took <= SLOW && this.value === 1) this.#needed = 1;
    else if (took < SLOW / 8) this.#needed = Math.max(1, this.#needed - 2);
    this.#wasSlow = took > SLOW;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.rest(), REST);
  }

  rest(): void {
    clearTimeout(this.#timer);
    const wasCoarse = this.value > 1;
    [this.value, this.#timer] = [1, undefined];
    if (wasCoarse) this.#rested();
  }
}
