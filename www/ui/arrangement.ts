/** Which figure is the large one, and what stands beside it. */

import { html, nothing } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import type { Model, Part } from "./common.ts";
import { chosenFigure, type FigureEntry, figureSwitch } from "./figure-switch.ts";
import { chartFigure, LEVEL_SETS, levelSets, type Place, viewName } from "./figures.ts";
import { table } from "./table.ts";

export interface Arrangement {
  main: unknown;
  beside: unknown;
  switcher: Part;
  /** False if the figures show only the problem, so that steps, options and a status would speak of nothing in sight. */
  showsMethod: boolean;
  /** The classes that tell the styles what there is. */
  kind: string;
}

/** By the numbers of their panels. Charts that the `views` attribute names without the level sets stand as equals. */
function places({ session, now }: Model, hasTable: boolean): { large: number | undefined; side: number[] } {
  const { onlyViews } = session.wasm;
  const charts = now.panels.map((_, slot) => slot + 1);
  const hasLevelSets = !onlyViews || /\b(levels|main)\b/.test(onlyViews) || (charts.length === 0 && !hasTable);
  const chosen = charts.find((panel) => now.panels[panel - 1]?.id === now.main);
  const large = chosen ?? (hasLevelSets ? LEVEL_SETS : charts.length === 1 && !hasTable ? 1 : undefined);
  // The level sets take the place that the large chart has left.
  const side = charts.flatMap((panel) => (panel !== large ? panel : hasLevelSets ? LEVEL_SETS : []));
  return { large, side: hasTable ? [] : side };
}

/** What a slider leaves alone is not looked at again. */
function figure(model: Model, panel: number, place: Place): unknown {
  const { session, outline, now } = model;
  const layers = [session.scene.refusal, now.hidden.join(), now.alwaysHidden.join(), now.levelLines];
  if (panel === LEVEL_SETS) {
    const shown = [session.ui.readOut, now.step, now.hasSubproblem, now.levels, now.follow, now.axes?.join()];
    return guard([panel, outline, ...layers, ...shown], () => levelSets(model, place));
  }
  const shown = [session.wasm.onlyViews, JSON.stringify([now.views, now.panels, now.main])];
  return guard([panel, outline, ...layers, ...shown], () => chartFigure(model, panel, place));
}

export function arrangement(model: Model): Arrangement {
  const { session, now, t } = model;
  const hasTable = session.scene.showsTable || /\btable\b/.test(session.wasm.onlyViews);
  const { large, side } = places(model, hasTable);
  const names = hasTable ? [t("Table")] : side.map((panel) => viewName(model, panel));
  const entries: FigureEntry[] = [
    ...(large === undefined ? [] : [{ position: 0, name: viewName(model, large) }]),
    ...names.map((name, i) => ({ position: i + 1, name })),
  ];
  const width = hasTable ? "with-table" : side.some((panel) => now.panels[panel - 1]?.wide) ? "with-picture" : "";
  const charts = html`<div class="charts">${side.map((panel) => figure(model, panel, "side"))}</div>`;
  return {
    main: large === undefined ? nothing : figure(model, large, "main"),
    beside: hasTable ? table(model) : side.length > 0 ? charts : nothing,
    showsMethod: hasTable || ![large ?? [], side].flat().every((panel) => now.panels[panel - 1]?.methodless),
    switcher: figureSwitch(model, entries),
    kind: `${names.length === 0 ? "main-alone" : large === undefined ? "charts-alone" : width} figure-${chosenFigure(model, entries)}`,
  };
}
