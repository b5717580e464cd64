/** What the measurements in the page share. */

import type { ProxLabElement, Scene } from "../../www/types/api.ts";

export function median(all: number[]): number {
  return all.toSorted((a, b) => a - b)[all.length >> 1] ?? Number.NaN;
}

export function timed(act: () => void): number {
  const start = performance.now();
  act();
  return performance.now() - start;
}

export function nextFrame(): Promise<number> {
  return new Promise(requestAnimationFrame);
}

/** A canvas only records its commands until a pixel is read. */
export function flush(canvas: HTMLCanvasElement): void {
  canvas.getContext("2d")?.getImageData(0, 0, 1, 1);
}

export function canvases(lab: ProxLabElement): HTMLCanvasElement[] {
  return [...(lab.shadowRoot?.querySelectorAll("canvas") ?? [])];
}

/** Gives an element the size at which its level sets have `side` × `side` pixels. */
async function fit(lab: ProxLabElement, side: number): Promise<ProxLabElement> {
  let [width, height] = [side + 700, side + 200];
  for (let attempt = 0; attempt < 5; attempt++) {
    lab.style.cssText = `width: ${width}px; height: ${height}px`;
    await lab.ready;
    lab.draw();
    const [main] = canvases(lab);
    [width, height] = [width + side - (main?.clientWidth ?? side), height + side - (main?.clientHeight ?? side)];
  }
  // What it has drawn so far, and the garbage of the elements before it, should not count toward a measurement.
  globalThis.gc?.();
  await new Promise((resolve) => setTimeout(resolve, 400));
  return lab;
}

/** The only element on the page. */
export function newLab(scene: Scene | string, side = 800, views = ""): Promise<ProxLabElement> {
  document.body.replaceChildren();
  const lab = document.body.appendChild(document.createElement("prox-lab"));
  if (views) lab.setAttribute("views", views);
  if (typeof scene === "string") lab.setAttribute("preset", scene);
  else lab.scene = scene;
  return fit(lab, side);
}

/** The element whose frame is the measure of all: without controls, but with canvases as large as those of `full`. */
export async function withoutControls(full: ProxLabElement): Promise<ProxLabElement> {
  const lab = document.createElement("prox-lab");
  lab.setAttribute("controls", "none");
  lab.scene = full.scene;
  full.before(lab);
  await lab.ready;
  const width = full.shadowRoot?.querySelector(".charts")?.clientWidth;
  lab.shadowRoot?.querySelector(".charts")?.setAttribute("style", `flex: 0 0 ${width}px`);
  await fit(lab, 800);
  const sizes = (one: ProxLabElement): string => String(canvases(one).map(({ width, height }) => [width, height]));
  if (sizes(lab) !== sizes(full)) throw new Error(`the canvases differ: ${sizes(lab)} and ${sizes(full)}`);
  return lab;
}

/** Marks the stretch of `act` in the browser's trace, apart from the tasks before and after it. */
export async function watched(act: () => Promise<unknown>): Promise<void> {
  const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));
  await pause();
  performance.mark("watch begins");
  await act();
  await pause();
  performance.mark("watch ends");
}
