/** A figure as PNG, and a run as GIF. */

import { applyPalette, GIFEncoder, quantize } from "gifenc";
import type { FigureOptions } from "#wasm";
import type { Session } from "../../../state/session.ts";
import { attempt, drawSvg, pause } from "./state.ts";

/** Pixels to each CSS pixel. On paper, the second gives 600 to the inch. */
const PNG_RATIO = 3;
const PRINT_RATIO = 600 / 96;
/** Every browser can make a canvas with sides this long. */
const LONGEST_SIDE = 4096;

async function rasterised(svg: string, ratio: number): Promise<HTMLCanvasElement> {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const scale = Math.min(ratio, LONGEST_SIDE / Math.max(image.width, image.height));
  const [width, height] = [Math.round(image.width * scale), Math.round(image.height * scale)];
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")?.drawImage(image, 0, 0, width, height);
  return canvas;
}

/** The page's own painter is quicker and has the page's fonts, but knows neither paper nor line art. */
async function painted(
  session: Session,
  options: FigureOptions,
  ratio: number,
): Promise<HTMLCanvasElement | undefined> {
  if (options.width || options.mono) {
    const svg = await drawSvg(session, options);
    const refuse = (): undefined =>
      void session.scene.refuse("dialog", {
        message: session.t("The page around proxlab blocks this. Save the SVG instead."),
      });
    return svg ? rasterised(svg, ratio).catch(refuse) : undefined;
  }
  return attempt(session, (lab) => {
    const canvas = document.createElement("canvas");
    lab.paintFigure(JSON.stringify(options), ratio, canvas, document.createElement("canvas"));
    return canvas;
  });
}

export async function png(session: Session, options: FigureOptions): Promise<Blob | undefined> {
  const canvas = await painted(session, options, options.width ? PRINT_RATIO : PNG_RATIO);
  return canvas && new Promise((resolve) => canvas.toBlob((blob) => resolve(blob ?? undefined)));
}

/** Every early step, and then ever fewer. */
function framesOf(last: number): number[] {
  const steps = [0];
  for (let k = 0; k < last; steps.push(k)) k = Math.min(last, k + Math.ceil((k + 1) / 12));
  return steps;
}

export async function gif(
  session: Session,
  options: FigureOptions,
  report: (share: number) => void,
): Promise<BlobPart | undefined> {
  const [encoder, steps] = [GIFEncoder(), framesOf(session.scene.describe().last)];
  for (const [i, step] of steps.entries()) {
    const canvas = await painted(session, { ...options, step }, options.width ? 2.5 : 1.25);
    const pixels = canvas?.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height);
    if (!pixels || session.ui.dialog !== "export") return undefined;
    const palette = quantize(pixels.data, 256);
    const delay = i === steps.length - 1 ? 2500 : Math.max(120, 800 * 0.9 ** i);
    encoder.writeFrame(applyPalette(pixels.data, palette), pixels.width, pixels.height, { palette, delay });
    report(i / steps.length);
    await pause();
  }
  encoder.finish();
  return encoder.bytes();
}
