/** The figure as it will be saved, drawn again after each choice. */

import { html, type TemplateResult } from "lit-html";
import type { FigureOptions } from "#wasm";
import type { Session } from "../../../state/session.ts";
import type { Model } from "../../common.ts";
import { drawSvg, exportState, figureOptions, finishRun, pause } from "./state.ts";

/** Milliseconds, so that half a typed width is not refused. */
const TYPING_PAUSE = 300;

/** The width and the height that an SVG gives itself, in its own unit: points on paper, and else pixels. */
export function sizeOf(svg: string): [width: number, height: number] {
  const [, width, height] = svg.match(/width="([\d.]+)\w*" height="([\d.]+)/) ?? [];
  return [Number(width), Number(height)];
}

function isOnPaper(svg: string): boolean {
  return /^<svg [^>]*width="[\d.]+pt"/.test(svg);
}

async function refresh(session: Session, options: FigureOptions, key: string): Promise<void> {
  const [state, set] = exportState(session);
  const isWanted = (): boolean => state.previewKey === key;
  await pause(state.preview ? TYPING_PAUSE : 0);
  if (!isWanted()) return;
  await finishRun(session);
  const svg = await drawSvg(session, options, isWanted);
  if (!isWanted()) return;
  if (svg && session.scene.refusal?.source === "dialog") session.scene.refusal = undefined;
  // A preview that was cut short by closing the dialog is begun again when that is opened.
  set({
    preview: svg ?? state.preview,
    isPreviewCurrent: true,
    previewKey: session.ui.dialog === "export" ? key : undefined,
  });
}

export function preview(model: Model): TemplateResult {
  const { session, t } = model;
  const [state] = exportState(session);
  const options = figureOptions(model);
  const key = JSON.stringify([options, session.scene.changes, session.scene.step, session.language, model.now.hidden]);
  if (key !== state.previewKey) {
    Object.assign(state, { previewKey: key, isPreviewCurrent: false });
    void refresh(session, options, key);
  }
  const svg = state.preview ?? "";
  const centimetres = (points: number): string =>
    ((points * 2.54) / 72).toLocaleString(session.language, { maximumFractionDigits: 1 });
  const [width, height] = sizeOf(svg);
  const size = isOnPaper(svg)
    ? t("{} × {} cm, with type of 8 to 9 pt", centimetres(width), centimetres(height))
    : t("{} × {} pixels, for a screen", Math.round(width), Math.round(height));
  // Rust has escaped all the text in it.
  return html`<div class="figure-preview">
    <div class="sheet" role="img" aria-label=${t("Preview")} aria-busy=${!state.isPreviewCurrent} .innerHTML=${svg}></div>
    <p class="note">${svg ? size : t("Drawing…")}</p>
  </div>`;
}
