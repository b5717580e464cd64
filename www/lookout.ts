/** Watches for all that makes an element's canvases out of date, and knows their sizes and colours. */

import type { Lab } from "#wasm";
import { passColours } from "./colours.ts";

/** How near the window, in pixels, an element counts as in view. */
const MARGIN = 150;

/** So many frames, with no pause of so many milliseconds, are a drag or an animation. */
const [STREAK, PAUSE] = [10, 100];

/** `ratio` is the number of device pixels to a CSS pixel. */
export type Measured = [canvas: HTMLCanvasElement, width: number, height: number, ratio: number, panel: number];

export class Lookout {
  /** `undefined` until the browser has said. */
  visible: boolean | undefined;
  sizes: Measured[] = [];
  #canvases: HTMLCanvasElement[] = [];
  /** The frame in which each was last wanted, for whom, and how many frames have wanted it in a row. */
  #read: Partial<Record<"colours" | "sizes", [time: number, by: Lab, streak: number]>> = {};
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
    this.sizes = [];
    this.doubt();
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

  /** Brings `sizes` up to date, and says whether `lab` is new to the canvases. */
  measure(lab: Lab): boolean {
    const isNew = lab !== this.#paintedBy;
    if (isNew) {
      this.#resizes.disconnect();
      for (const canvas of this.#canvases) this.#resizes.observe(canvas);
      this.#paintedBy = lab;
      lab.forgetCanvases();
      this.doubt();
    }
    if (this.#isKnown("sizes", lab)) return isNew;
    this.sizes = this.#canvases.map((canvas) => {
      // Magnified by CSS, it needs more pixels.
      const scale = Math.max(1, Math.round((4 * canvas.getBoundingClientRect().width) / canvas.clientWidth) / 4);
      return [canvas, canvas.clientWidth, canvas.clientHeight, devicePixelRatio * scale, Number(canvas.dataset.panel)];
    });
    return isNew;
  }
}
