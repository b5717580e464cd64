/** Chooses the figure on view, where there is room for only one. The styles hide it otherwise. */

import { html, nothing } from "lit-html";
import type { Model, Part } from "./common.ts";

export interface FigureEntry {
  /** 0 for the main picture; the charts, or the table, follow. */
  panel: number;
  name: string;
}

/** The panel that was chosen, or the first if that is no longer there. */
export function chosenFigure({ session }: Model, figures: FigureEntry[]): number {
  return (figures.find(({ panel }) => panel === session.ui.figure) ?? figures[0])?.panel ?? 0;
}

export function figureSwitch(model: Model, figures: FigureEntry[]): Part {
  if (figures.length < 2) return nothing;
  const chosen = chosenFigure(model, figures);
  const buttons = figures.map(
    ({ panel, name }) =>
      html`<button aria-pressed=${panel === chosen} @click=${() => model.session.ui.update({ figure: panel })}>${name}</button>`,
  );
  return html`<div class="switch figure-switch" role="group" aria-label=${model.t("Views")}>${buttons}</div>`;
}
