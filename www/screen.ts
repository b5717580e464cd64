/** Paints an element's canvases, as many of them as a frame has time for. */

import type { Lab } from "#wasm";
import { hideDraft, showDraft } from "./drafts.ts";
import type { Lookout, Measured } from "./lookout.ts";

/** How often in a row a change may have a picture begun anew, before one is painted through. */
const RESTARTS = 2;

export class Screen {
  /** Whether the last painting left something out for want of time. */
  isBehind = false;
  #turn = 0;
  /** Whether the main picture has been begun, and how often it has been overtaken by a change since one was shown. */
  #isBegun = false;
  #restarts = 0;
  #grain = 1;
  /** The milliseconds that each panel last took to paint to the end. */
  readonly #costs: number[] = [];
  /** Of each canvas that has been painted since the last change. */
  readonly #states = new Map<HTMLCanvasElement, "unfinished" | "coarse" | "prepared" | "done">();
  /** The canvases whose last picture was coarse. */
  readonly #coarse = new WeakSet<HTMLCanvasElement>();
  readonly #lookout: Lookout;

  constructor(lookout: Lookout) {
    this.#lookout = lookout;
  }

  /** Whether there is heavy work left from an earlier frame. */
  get hasBacklog(): boolean {
    return this.#isBegun || [...this.#states.values()].some((state) => state !== "done");
  }

  /** Whether the next thing to paint is a chart. */
  get isAtCharts(): boolean {
    return (this.#due[0]?.[4] ?? 0) > 0;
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
   * Past the time `until`, the rest waits: even the main picture, whose old one then stays. A call paints only one
   * canvas `inTurns`, when sharpening, or when finishing the main picture: the browser takes as long again over each.
   */
  paint(lab: Lab, refining: number, grain: number, until: number, inTurns: boolean): boolean {
    if (this.#lookout.measure(lab)) this.spoil();
    lab.setGrain(grain);
    // Cells of another width need all their grids anew, which is no time to paint through.
    if (grain !== this.#grain) [this.#grain, this.#restarts] = [grain, 0];
    const isAlone = inTurns || this.#isSharpening || this.#isBegun;
    this.isBehind = false;
    for (const [i, measured] of this.#due.entries()) {
      if (i > 0 && isAlone) break;
      if (i > 0 && performance.now() + (this.#costs[measured[4]] ?? 0) > until) this.isBehind = true;
      else if (!this.#paintOne(lab, measured, refining, until)) return false;
    }
    return this.#due.length === 0;
  }

  /** Drafts the next chart that is out of date. After the last it says false instead, and starts again. */
  takeTurn(lab: Lab, refining: number): boolean {
    const next = this.#due.find(([, , , , panel]) => this.#grain > 1 && panel > this.#turn);
    this.#turn = next?.[4] ?? 0;
    if (next) this.#paintOne(lab, next, refining, 0);
    return !!next;
  }

  get #due(): Measured[] {
    return this.#lookout.sizes.filter(([canvas, width, height]) => {
      const state = this.#states.get(canvas);
      return width > 0 && height > 0 && state !== "done" && (state !== "coarse" || this.#grain === 1);
    });
  }

  /** False if it has only been prepared, in part or whole. */
  #paintOne(lab: Lab, [canvas, width, height, native, panel]: Measured, refining: number, until: number): boolean {
    const [start, isCoarse, state] = [performance.now(), this.#grain > 1, this.#states.get(canvas)];
    // The charts' thin lines and small type need at least two pixels to each.
    const sharp = Math.min(Math.max(native, panel === 0 ? 1 : 2), 4096 / Math.max(width, height));
    const ratio = isCoarse ? Math.min(sharp, 1) : sharp;
    if (panel === 0) {
      this.#isBegun = this.#restarts < RESTARTS && !lab.prepare(panel, width, height, ratio, until - start);
      this.isBehind = this.#isBegun;
      if (this.#isBegun) return false;
      this.#restarts = 0;
    }
    // Sharpening makes everything anew, which takes two frames' time.
    if (!isCoarse && this.#coarse.delete(canvas) && until < Number.POSITIVE_INFINITY) {
      if (panel > 0) lab.prepare(panel, width, height, ratio, refining);
      this.#states.set(canvas, "prepared");
      return false;
    }
    if (isCoarse) this.#coarse.add(canvas);
    if (ratio === sharp) hideDraft(canvas);
    const target = ratio === sharp ? canvas : showDraft(canvas);
    const complete = lab.paint(panel, target, width, height, ratio, state === "prepared" ? 0 : refining);
    // What it spends on refining depends on the frame.
    if (complete) this.#costs[panel] = performance.now() - start;
    this.#states.set(canvas, !complete ? "unfinished" : isCoarse ? "coarse" : "done");
    return true;
  }
}
