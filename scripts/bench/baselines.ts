/** The frame of the benchmark as it would be written in JavaScript. */

import { contours } from "d3-contour";
import { flush } from "./timing.ts";

const SAMPLES = 400;
const PIXELS = 800;
const LEVELS = 20;

const penalty = (g: number, r: number): number => (g + Math.sqrt(g * g + 4 * r * r)) / 2;
const values = new Float64Array(SAMPLES * SAMPLES);

/** A loop of its own, so that the compiler sees one function and inlines it. */
export function sampleByHand(r: number): void {
  for (let j = 0; j < SAMPLES; j++) {
    for (let i = 0; i < SAMPLES; i++) {
      const [x, y] = [-1 + (3 * i) / SAMPLES, 2.5 - (3 * j) / SAMPLES];
      values[j * SAMPLES + i] =
        (x - 2) ** 2 + (y - 1) ** 2 + penalty(x * x - y, r) + penalty(x + y - 2, r) + penalty(x * x + y * y - 4, r);
    }
  }
}

function newContext(): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement("canvas"), { width: PIXELS, height: PIXELS });
  return document.body.appendChild(canvas).getContext("2d") as CanvasRenderingContext2D;
}

/** Sampling, contouring and drawing only: it has no solve, walls, path or charts to pay for. */
export function withD3(sample: (r: number) => void): (r: number) => void {
  const context = newContext();
  return (r) => {
    sample(r);
    let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (let k = 0; k < values.length; k++) {
      low = Math.min(low, values[k] as number);
      high = Math.max(high, values[k] as number);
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
    flush(context.canvas);
  };
}
