/** Paints an element's canvases, as many of them as a frame has time for. */

import type { Lab } from "#wasm";
import type { Lookout, Measured } from "./lookout.ts";

/** How often in a row a change may have a picture begun anew, before one is painted through. */
const RESTARTS = 2;
/** How often in a row a turn may find no time, before the main picture sits out a frame for it. */
const MISSES = 2;
/** In milliseconds: how far a turn may run over its frame's time, and what the controls are taken to cost. */
const [OVERTIME, CONTROLS] = [12, 8];

export class Screen {
  /** Whether the last painting left something out for want of time, and whether it left the controls their turn. */
  isBehind = false;
  isControlsTurn = true;
  #turn = 0;
  #misses = 0;
  /** Whether the main picture has been begun, and how often it has been overtaken by a change since one was shown. */
  #isBegun = false;
  #restarts = 0;
  #grain = 1;
  /** The milliseconds that each panel last took to paint to the end. */
  readonly #costs: number[] = [];
  /** Of each canvas that has been painted since the last change. */
  readonly #states = new Map<HTMLCanvasElement, "unfinished" | "coarse" | "prepared" | "done">();
  /** The canvases that still have the few pixels of a coarse picture. */
  readonly #small = new WeakSet<HTMLCanvasElement>();
  readonly #lookout: Lookout;

  constructor(lookout: Lookout) {
    this.#lookout = lookout;
  }

  /** Whether there is heavy work left from an earlier frame. */
  get hasBacklog(): boolean {
    return this.#isBegun || [...this.#states.values()].some((state) => state !== "done");
  }

  get #isSharpening(): boolean {
    return [...this.#states.values()].some((state) => state === "coarse" || state === "prepared");
  }

  /** Whether every canvas on view has been painted since the last change, if only in part. */
  get isPainted(): boolean {
    return this.#lookout.sizes.every(([canvas, width, height]) => width * height === 0 || this.#states.has(canvas));
  }

  /** Every canvas is out of date. */
  spoil(): void {
    this.#states.clear();
    if (this.#isBegun) this.#restarts++;
    this.#isBegun = false;
  }

  /**
   * Paints what is out of date, and says whether that was all. Each canvas may be refined for `refining` milliseconds.
   * After a coarse picture, the canvases are sharpened one to a call. Past the time `until`, the rest waits: even the
   * main picture, whose old one then stays. `inTurns`, only one chart or the controls go with the first canvas.
   */
  paint(lab: Lab, refining: number, grain: number, until: number, inTurns: boolean): boolean {
    if (this.#lookout.measure(lab)) this.spoil();
    lab.setGrain(grain);
    // Cells of another width need all their grids anew, which is no time to paint through.
    if (grain !== this.#grain) [this.#grain, this.#restarts] = [grain, 0];
    const pending = (): Measured[] =>
      this.#lookout.sizes.filter(([canvas, width, height]) => {
        const state = this.#states.get(canvas);
        return width > 0 && height > 0 && state !== "done" && (state !== "coarse" || grain === 1);
      });
    const [due, isSharpening, isOwed] = [pending(), this.#isSharpening, inTurns && this.#misses >= MISSES];
    const turn = 1 + (this.#turn % (due.length || 1));
    const isLate = (cost = 0): boolean => !isOwed && performance.now() + cost > until + (inTurns ? OVERTIME : 0);
    [this.isBehind, this.isControlsTurn] = [false, !inTurns || turn >= due.length];
    for (const [i, measured] of due.entries()) {
      if (i === 0 ? isOwed : inTurns ? i !== turn : isSharpening) continue;
      if (i > 0 && isLate(this.#costs[measured[4]])) this.isBehind = true;
      else if (!this.#paintOne(lab, measured, refining, grain, until)) return false;
    }
    if (inTurns) {
      this.isBehind ||= this.isControlsTurn && isLate(CONTROLS);
      this.#misses = this.isBehind ? this.#misses + 1 : 0;
      if (!this.isBehind) this.#turn++;
    }
    return pending().length === 0;
  }

  /** False if it has only been prepared, in part or whole. */
  #paintOne(
    lab: Lab,
    [canvas, width, height, native, panel]: Measured,
    refining: number,
    grain: number,
    until: number,
  ): boolean {
    const start = performance.now();
    // The charts' thin lines and small type need at least two pixels to each.
    const wanted = grain > 1 ? 1 : Math.max(native, panel === 0 ? 1 : 2);
    const ratio = Math.min(wanted, 4096 / Math.max(width, height));
    if (panel === 0) {
      this.#isBegun = this.#restarts < RESTARTS && !lab.prepare(panel, width, height, ratio, until - start);
      this.isBehind = this.#isBegun;
      if (this.#isBegun) return false;
      this.#restarts = 0;
    }
    // Its canvas is about to grow, which takes time too.
    if (grain === 1 && this.#small.delete(canvas) && until < Number.POSITIVE_INFINITY) {
      if (panel > 0) lab.prepare(panel, width, height, ratio, refining);
      this.#states.set(canvas, "prepared");
      return false;
    }
    if (grain > 1) this.#small.add(canvas);
    const isPrepared = this.#states.get(canvas) === "prepared";
    const complete = lab.paint(panel, canvas, width, height, ratio, isPrepared ? 0 : refining);
    // What it spends on refining depends on the frame.
    if (complete) this.#costs[panel] = performance.now() - start;
    this.#states.set(canvas, !complete ? "unfinished" : grain > 1 ? "coarse" : "done");
    return true;
  }
}
