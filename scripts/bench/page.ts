/** The browser's half of the benchmark: one frame of proxlab, and the same frame by hand with d3-contour. */

import { contours } from "d3-contour";
import type { Scene } from "../../www/api.ts";

const SAMPLES = 400;
const PIXELS = 800;
const LEVELS = 20;
const PROBLEM = "minimize (x - 2)^2 + (y - 1)^2 subject to x^2 <= y, x + y <= 2, x^2 + y^2 <= 4";

/** A canvas only records its commands until a pixel is read. */
function flush(canvas: HTMLCanvasElement): void {
  canvas.getContext("2d")?.getImageData(0, 0, 1, 1);
}

/** Sampling, contouring and drawing only: it has no solve, walls, path or charts to pay for. */
function byHand(): (r: number) => void {
  const canvas = document.body.appendChild(
    Object.assign(document.createElement("canvas"), { width: PIXELS, height: PIXELS }),
  );
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  const values = new Float64Array(SAMPLES * SAMPLES);
  return (r) => {
    const penalty = (g: number): number => (g + Math.sqrt(g * g + 4 * r * r)) / 2;
    let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (let j = 0; j < SAMPLES; j++) {
      for (let i = 0; i < SAMPLES; i++) {
        const x = -1 + (3 * i) / SAMPLES;
        const y = 2.5 - (3 * j) / SAMPLES;
        const value =
          (x - 2) ** 2 + (y - 1) ** 2 + penalty(x * x - y) + penalty(x + y - 2) + penalty(x * x + y * y - 4);
        values[j * SAMPLES + i] = value;
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
    const thresholds = Array.from({ length: LEVELS }, (_, k) => low + (high - low) * (k / LEVELS) ** 2);
    const bands = contours().size([SAMPLES, SAMPLES]).thresholds(thresholds)(values as unknown as number[]);
    for (const [k, band] of bands.entries()) {
      context.beginPath();
      for (const ring of band.coordinates.flat()) {
        for (const [i, [x = 0, y = 0]] of ring.entries()) context[i ? "lineTo" : "moveTo"](2 * x, 2 * y);
      }
      context.fillStyle = `hsl(205 50% ${70 + k}%)`;
      context.fill();
      context.stroke();
    }
    flush(canvas);
  };
}

async function withProxlab(scene: Partial<Scene>): Promise<(r: number) => void> {
  const lab = document.body.appendChild(document.createElement("prox-lab"));
  lab.style.cssText = "width: 1500px; height: 1050px";
  await lab.ready;
  const view = { step: 1, window: { x: [-1, 2], y: [-0.5, 2.5] }, ...scene.view } as Scene["view"];
  lab.scene = { problem: PROBLEM, start: [0, 0.5], ...scene, view };
  lab.draw();
  return (r) => {
    lab.setOption("r", r);
    lab.draw();
    lab.shadowRoot?.querySelectorAll("canvas").forEach(flush);
  };
}

/** The median milliseconds a frame of each pipeline. They take turns, so that all meet the same machine. */
async function measure(): Promise<[string, number][]> {
  await customElements.whenDefined("prox-lab");
  const pipelines: [string, (r: number) => void][] = [
    ["hand-written JavaScript + d3-contour", byHand()],
    ["proxlab", await withProxlab({ method: "smoothed-penalty" })],
    [
      "proxlab, multipliers with the dual view",
      await withProxlab({ method: "multipliers", view: { panels: ["dual"] } }),
    ],
  ];
  const times = pipelines.map((): number[] => []);
  for (let frame = 0; frame < 80; frame++) {
    for (const [i, [, draw]] of pipelines.entries()) {
      await new Promise(requestAnimationFrame);
      const start = performance.now();
      draw(0.2 + frame / 100);
      // The first frames warm the compilers up.
      if (frame >= 20) times[i]?.push(performance.now() - start);
    }
  }
  const median = (all: number[] = []): number => all.sort((a, b) => a - b)[all.length >> 1] ?? Number.NaN;
  return pipelines.map(([name], i) => [name, median(times[i])]);
}

Object.assign(window, { measure });
