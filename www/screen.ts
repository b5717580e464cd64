/** Paints an element's canvases, and watches for all that makes them out of date. */

import type { Lab } from "#wasm";
import { passColours } from "./colours.ts";

/** How near the window, in pixels, an element counts as in view. */
const MARGIN = 150;

/** So many frames, with no pause of so many milliseconds, are a drag or an animation. */
const [STREAK, PAUSE] = [10, 100];

/** How often in a row a change may have a picture begun anew, before one is painted through. */
const RESTARTS = 2;

/** `ratio` is the number of device pixels to a CSS pixel. */
type Measured = [canvas: HTMLCanvasElement, width: number, height: number, ratio: number, panel: number];

export class Screen {
  /** `undefined` until the browser has said. */
  visible: boolean | undefined;
  /** Whether the last painting left something out for want of time. */
  isBehind = false;
  #canvases: HTMLCanvasElement[] = [];
  #sizes: Measured[] = [];
  /** The frame in which each was last wanted, for whom, and how many frames have wanted it in a row. */
  #read: Partial<Record<"colours" | "sizes", [time: number, by: Lab, streak: number]>> = {};
  #turn = 0;
  /** Whether the main picture has been begun, and how often it has been overtaken by a change since one was shown. */
  #isBegun = false;
  #restarts = 0;
  /** The milliseconds that each panel last took to paint in full. */
  readonly #costs: number[] = [];
  /** Of each canvas that has been painted since the last change. */
  readonly #states = new Map<HTMLCanvasElement, "unfinished" | "coarse" | "prepared" | "done">();
  #paintedBy: Lab | undefined;
  #watching = new AbortController();
  readonly #repaint: () => void;
  readonly #resizes: ResizeObserver;
  readonly #sightings: IntersectionObserver;

  /** `sighted` is called when the element comes into view or leaves it. */
  constructor(repaint: () => void, sighted: () => void) {
    this.#repaint = repaint;
    this.#resizes = new ResizeObserver(repaint);
    const note = (entries: IntersectionObserverEntry[]): void => {
      this.visible = entries.at(-1)?.isIntersecting;
      sighted();
    };
    this.#sightings = new IntersectionObserver(note, { rootMargin: `${MARGIN}px` });
  }

  watch(host: HTMLElement, beforePrint: () => void): void {
    this.#sightings.observe(host);
    const { signal } = this.#watching;
    const watchRatio = (): void => {
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", watchRatio, {
        once: true,
        signal,
      });
      this.#repaint();
    };
    watchRatio();
    // A slide's scale changes with the window, though its size in the layout does not.
    addEventListener("resize", this.#repaint, { signal });
    addEventListener("beforeprint", beforePrint, { signal });
    // The colours have the briefest of transitions, only so that a change to any of them is heard of.
    host.shadowRoot?.addEventListener("transitionend", this.#repaint, { signal });
  }

  /** Judges at once whether `host` is in view. What the browser last said may date from before its neighbours grew. */
  look(host: HTMLElement): void {
    const { top, bottom, width } = host.getBoundingClientRect();
    this.visible = this.visible !== false && width > 0 && bottom > -MARGIN && top < innerHeight + MARGIN;
    // Observing anew makes the browser say again.
    this.#sightings.disconnect();
    if (host.isConnected) this.#sightings.observe(host);
  }

  unwatch(): void {
    this.#watching.abort();
    this.#watching = new AbortController();
    this.#sightings.disconnect();
    this.#resizes.disconnect();
    this.#sizes = [];
    this.doubt();
    this.spoil();
    this.visible = this.#paintedBy = undefined;
  }

  /** The sizes and the colours may have changed. Otherwise they are read once for each frame of the browser. */
  doubt(): void {
    this.#read = {};
  }

  /**
   * Reading after the controls have changed makes the browser style the page, and lay it out. Well into a drag, the
   * observers are left to tell of a change.
   */
  #isKnown(what: "colours" | "sizes", lab: Lab): boolean {
    const [now, [time, by, streak] = [0, undefined, 0]] = [Number(document.timeline.currentTime), this.#read[what]];
    const goesOn = by === lab && now - time < PAUSE;
    this.#read[what] = [now, lab, goesOn ? streak + Number(now !== time) : 0];
    return goesOn && (now === time || streak >= STREAK);
  }

  /** Tells `lab` the colours that the styles give. */
  takeColours(lab: Lab, root: ParentNode): void {
    const probe = !this.#isKnown("colours", lab) && root.querySelector(".colours");
    if (probe) passColours(probe, lab);
  }

  /** Notes the canvases, which are new or newly arranged. */
  find(root: ParentNode): void {
    this.#canvases = [...root.querySelectorAll<HTMLCanvasElement>("canvas[data-panel]")];
    this.#paintedBy = undefined;
  }

  measure(lab: Lab): void {
    if (lab !== this.#paintedBy) {
      this.#resizes.disconnect();
      for (const canvas of this.#canvases) this.#resizes.observe(canvas);
      this.#paintedBy = lab;
      lab.forgetCanvases();
      this.spoil();
      this.doubt();
    }
    if (this.#isKnown("sizes", lab)) return;
    this.#sizes = this.#canvases.map((canvas) => {
      // Magnified by CSS, it needs more pixels.
      const scale = Math.max(1, Math.round((4 * canvas.getBoundingClientRect().width) / canvas.clientWidth) / 4);
      return [canvas, canvas.clientWidth, canvas.clientHeight, devicePixelRatio * scale, Number(canvas.dataset.panel)];
    });
  }

  /** Whether there is heavy work left from an earlier frame. */
  get hasBacklog(): boolean {
    return this.#isBegun || this.#isSharpening;
  }

  get #isSharpening(): boolean {
    return [...this.#states.values()].some((state) => state === "coarse" || state === "prepared");
  }

  /** Whether every canvas on view has been painted since the last change, if only in part. */
  get isPainted(): boolean {
    return this.#sizes.every(([canvas, width, height]) => width * height === 0 || this.#states.has(canvas));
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
   * main picture, whose old one then stays. With a `turn`, only that is painted beside the first canvas that is due.
   */
  paint(lab: Lab, refining: number, grain: number, until: number, turn?: "chart" | "controls"): boolean {
    lab.setGrain(grain);
    this.isBehind = false;
    const pending = (): Measured[] =>
      this.#sizes.filter(([canvas, width, height]) => {
        const state = this.#states.get(canvas);
        return width > 0 && height > 0 && state !== "done" && (state !== "coarse" || grain === 1);
      });
    const due = pending();
    const chosen = turn === "chart" ? 1 + (this.#turn++ % Math.max(1, due.length - 1)) : 0;
    const isSharpening = this.#isSharpening;
    for (const [i, [canvas, width, height, native, panel]] of due.entries()) {
      const [state, start] = [this.#states.get(canvas), performance.now()];
      const isLate = i > 0 && !turn && start + (this.#costs[panel] ?? 0) > until;
      this.isBehind ||= isLate;
      if (isLate || (i > 0 && (turn ? i !== chosen : isSharpening))) continue;
      // The charts' thin lines and small type need at least two pixels to each.
      const wanted = grain > 1 ? 1 : Math.max(native, panel === 0 ? 1 : 2);
      const ratio = Math.min(wanted, 4096 / Math.max(width, height));
      if (panel === 0) {
        this.#isBegun = grain === 1 && this.#restarts < RESTARTS && !lab.prepare(width, height, ratio, until - start);
        this.isBehind = this.#isBegun;
        if (this.#isBegun) return false;
        this.#restarts = 0;
        // Its canvas is about to grow, which takes time too.
        if (state === "coarse") this.#states.set(canvas, "prepared");
        if (state === "coarse") return false;
      }
      const complete = lab.paint(panel, canvas, width, height, ratio, refining);
      // What it spends on refining depends on the frame.
      if (grain === 1 && complete) this.#costs[panel] = performance.now() - start;
      this.#states.set(canvas, !complete ? "unfinished" : grain > 1 ? "coarse" : "done");
    }
    return pending().length === 0;
  }
}
