/** Chooses the figure on view, where there is room for only one. The styles hide it otherwise. */

import { html, nothing } from "lit-html";
import type { Model, Part } from "./common.ts";

export interface FigureEntry {
  /** 0 for the large figure; those beside it, or the table, follow. */
  position: number;
  name: string;
}

/** Until one is chosen it is the table, if that is open. For one that is no longer there, it is the first. */
export function chosenFigure({ session }: Model, figures: FigureEntry[]): number {
  const wanted = session.ui.figure ?? (session.scene.showsTable ? 1 : 0);
  return (figures.find(({ position }) => position === wanted) ?? figures[0])?.position ?? 0;
}

export function figureSwitch(model: Model, figures: FigureEntry[]): Part {
  if (figures.length < 2) return nothing;
  const chosen = chosenFigure(model, figures);
  const buttons = figures.map(
    ({ position, name }) =>
      html`<button title=${name} aria-pressed=${position === chosen} @click=${() => model.session.ui.update({ figure: position })}>${name}</button>`,
  );
  return html`<div class="switch figure-switch" role="group" aria-label=${model.t("Views")}>${buttons}</div>`;
}
