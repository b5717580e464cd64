/** Decides how coarse the picture is: on a machine that cannot keep up with a drag it gives way, until the drag rests. */

/** In milliseconds: a frame that is too slow, and the pause that ends a run of changes. */
const SLOW = 28;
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
    const value = isDragging || this.#timer !== undefined ? this.#needed : 1;
    const [start, { port1, port2 }] = [performance.now(), new MessageChannel()];
    this.value = value;
    paint();
    // The message comes once the browser has done its own part of the frame.
    port1.onmessage = () => {
      port1.close();
      this.#learn(value, performance.now() - start);
    };
    port2.postMessage(0);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.rest(), REST);
  }

  #learn(value: number, took: number): void {
    // One frame that is a little slow may be the compiler's or the collector's.
    if (took > SLOW && (this.#wasSlow || took > 2 * SLOW))
      this.#needed = Math.max(this.#needed, Math.min(value + 2, 5));
    else if (took <= SLOW && value === 1) this.#needed = 1;
    else if (took < SLOW / 6) this.#needed = Math.max(1, this.#needed - 2);
    this.#wasSlow = took > SLOW;
  }

  rest(): void {
    clearTimeout(this.#timer);
    const wasCoarse = this.value > 1;
    [this.value, this.#timer] = [1, undefined];
    if (wasCoarse) this.#rested();
  }
}
