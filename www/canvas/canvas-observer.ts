/** Watches what the page does to an element's canvases: their sizes, their colours, and whether they are on screen. */

import type { Lab } from "#wasm";
import { passColours } from "./colours.ts";

/** An element within so many pixels of the window counts as on screen. */
const MARGIN = 150;

export interface MeasuredCanvas {
  canvas: HTMLCanvasElement;
  /** 0 for the main picture; the charts follow. */
  panel: number;
  /** In CSS pixels. */
  width: number;
  height: number;
  /** The number of device pixels to a CSS pixel. */
  deviceRatio: number;
  /** Whether the canvas is new, or has another size or other colours than when it was last measured. */
  hasChanged: boolean;
}

export interface CanvasListener {
  resizedOrRestyled(): void;
  /** The element itself has another size, which may call for another layout. */
  hostResized(): void;
  visibilityChanged(isVisible: boolean): void;
  beforePrint(): void;
}

export class CanvasObserver {
  /** `undefined` until the browser has said. */
  isVisible: boolean | undefined;
  /** The size at which each canvas was last measured, and for which `Lab`. */
  #sizes = new Map<HTMLCanvasElement, string>();
  #lab: Lab | undefined;
  #listening = new AbortController();
  readonly #root: ShadowRoot;
  readonly #listener: CanvasListener;
  readonly #resizes: ResizeObserver;
  readonly #hostResizes: ResizeObserver;
  readonly #intersections: IntersectionObserver;

  constructor(root: ShadowRoot, listener: CanvasListener) {
    this.#root = root;
    this.#listener = listener;
    this.#resizes = new ResizeObserver(listener.resizedOrRestyled);
    this.#hostResizes = new ResizeObserver(listener.hostResized);
    const note = (entries: IntersectionObserverEntry[]): void => {
      this.isVisible = entries.at(-1)?.isIntersecting ?? false;
      listener.visibilityChanged(this.isVisible);
    };
    this.#intersections = new IntersectionObserver(note, { rootMargin: `${MARGIN}px` });
  }

  connect(): void {
    const { resizedOrRestyled, beforePrint } = this.#listener;
    const { signal } = this.#listening;
    this.#intersections.observe(this.#root.host);
    this.#hostResizes.observe(this.#root.host);
    const watchPixelRatio = (): void => {
      const query = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
      query.addEventListener("change", watchPixelRatio, { once: true, signal });
      resizedOrRestyled();
    };
    watchPixelRatio();
    // A slide's scale changes with the window, though its size in the layout does not.
    addEventListener("resize", resizedOrRestyled, { signal });
    addEventListener("beforeprint", beforePrint, { signal });
    // The colours have the briefest of transitions, only so that a change to any of them is heard of.
    this.#root.addEventListener("transitionend", resizedOrRestyled, { signal });
  }

  disconnect(): void {
    this.#listening.abort();
    this.#listening = new AbortController();
    this.#intersections.disconnect();
    this.#resizes.disconnect();
    this.#hostResizes.disconnect();
    this.isVisible = this.#lab = undefined;
  }

  /** Finds out at once. What the browser last said may date from before the element's neighbours grew. */
  checkVisibility(): boolean {
    const { host } = this.#root;
    const { top, bottom, width } = host.getBoundingClientRect();
    this.isVisible = this.isVisible !== false && width > 0 && bottom > -MARGIN && top < innerHeight + MARGIN;
    // Observing anew makes the browser say again.
    this.#intersections.disconnect();
    if (host.isConnected) this.#intersections.observe(host);
    return this.isVisible;
  }

  /** Tells `lab` the page's colours, and returns the canvases that have room to show anything. */
  measure(lab: Lab): MeasuredCanvas[] {
    const canvases = [...this.#root.querySelectorAll<HTMLCanvasElement>("canvas[data-panel]")];
    const areKnown = canvases.length === this.#sizes.size && canvases.every((canvas) => this.#sizes.has(canvas));
    if (lab !== this.#lab || !areKnown) this.#adopt(lab, canvases);
    const probe = this.#root.querySelector(".colours");
    const hasNewColours = probe !== null && passColours(probe, lab);
    return canvases.flatMap((canvas) => {
      const { clientWidth: width, clientHeight: height } = canvas;
      // Magnified by CSS, it needs more pixels. Quarters are fine enough, and do not flicker with rounding.
      const scale = Math.max(1, Math.round((4 * canvas.getBoundingClientRect().width) / width) / 4);
      const [panel, deviceRatio] = [Number(canvas.dataset.panel), devicePixelRatio * scale];
      const size = [panel, width, height, deviceRatio].join();
      const hasChanged = hasNewColours || size !== this.#sizes.get(canvas);
      this.#sizes.set(canvas, size);
      return width > 0 && height > 0 ? [{ canvas, panel, width, height, deviceRatio, hasChanged }] : [];
    });
  }

  #adopt(lab: Lab, canvases: HTMLCanvasElement[]): void {
    this.#lab = lab;
    this.#sizes.clear();
    lab.forgetCanvases();
    this.#resizes.disconnect();
    for (const canvas of canvases) this.#resizes.observe(canvas);
  }
}
