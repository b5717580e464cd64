/** Decides how coarse the picture is: on a machine that cannot keep up with a drag it gives way, until the drag rests. */

/** In milliseconds: a frame that is too slow, and the pause that ends a run of changes. */
const SLOW = 32;
const REST = 250;
/** How often in one drag a finer picture is tried again. */
const RETRIES = 2;

export class Grain {
  /** How many times wider than usual the cells are now. */
  value = 1;
  #wasSlow = false;
  /** What the last frames of this machine called for. */
  #needed = 1;
  #mean = SLOW / 2;
  #retries = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  readonly #rested: () => void;

  constructor(rested: () => void) {
    this.#rested = rested;
  }

  /** Whether a run of changes has yet to rest. */
  get isUnderWay(): boolean {
    return this.#timer !== undefined;
  }

  /** Whether a frame has time for no more than the main picture and one thing beside it. */
  get isStrained(): boolean {
    return this.value > 1 || (this.#wasSlow && this.isUnderWay);
  }

  /** Whether a drag would be coarse. */
  get isNeeded(): boolean {
    return this.#needed > 1;
  }

  /** Whether the next frame of a drag will have cells of another width, and so everything to make anew. */
  get isTurning(): boolean {
    return this.#needed !== this.value;
  }

  /**
   * Paints a frame that follows a change. One change on its own is painted in full. `paint` says whether it had time
   * for everything. If it `isApart` from the browser's frame, the browser's part is taken to be as long.
   */
  time(isDragging: boolean, isApart: boolean, paint: () => boolean): void {
    const value = isDragging || this.isUnderWay ? this.#needed : 1;
    const [start, { port1, port2 }] = [performance.now(), new MessageChannel()];
    this.value = value;
    const hadTime = paint();
    // The message comes once the browser has done its own part of the frame.
    port1.onmessage = () => {
      port1.close();
      this.#learn(value, hadTime ? (performance.now() - start) * (isApart ? 2 : 1) : Number.POSITIVE_INFINITY);
    };
    port2.postMessage(0);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.rest(), REST);
  }

  #learn(value: number, took: number): void {
    this.#wasSlow = took > SLOW;
    // One slow frame may be the compiler's or the collector's, so it cannot tip the mean by itself.
    this.#mean = 0.6 * this.#mean + 0.4 * Math.min(took, 1.6 * SLOW);
    if (this.#mean > SLOW) this.#turn(Math.max(this.#needed, Math.min(value + 2, 5)));
    else if (took <= SLOW && value === 1) this.#needed = 1;
    // The first frames of a drag run code that is still cold. A machine that is slow for good stops trying.
    else if (value > 1 && this.#mean < SLOW / 3 && this.#retries++ < RETRIES) this.#turn(value - 2);
  }

  #turn(needed: number): void {
    [this.#needed, this.#mean] = [needed, SLOW / 2];
  }

  rest(): void {
    clearTimeout(this.#timer);
    const wasCoarse = this.value > 1;
    [this.value, this.#timer, this.#retries] = [1, undefined, 0];
    if (wasCoarse) this.#rested();
  }
}
