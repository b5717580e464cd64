/** What the export dialog remembers, and the options of the figure that follow from it. */

import type { FigureOptions, Lab } from "#wasm";
import type { Session } from "../../../state/session.ts";
import type { Model } from "../../common.ts";
import { stateOf } from "../dialog.ts";

/** In the menu of views, the entry that leads to a tick for each. */
export const SEVERAL = "several";

export interface ExportState {
  /** The entry in the menu of views. */
  view: string;
  tickedViews: string[];
  /** As typed. Each is empty for the scene's own, or for a screen. */
  step: string;
  width: string;
  levels: string;
  hide: string[];
  mono: boolean;
  dark: boolean;
  /** While a file is being made, the share of it that is done. */
  progress?: number;
  /** The last figure that could be drawn, as SVG. */
  preview?: string;
  /** What the newest preview is of, and whether that one is on show yet. */
  previewKey?: string;
  isPreviewCurrent?: boolean;
}

const states = new WeakMap<Session, ExportState>();

export function exportState(session: Session): [ExportState, (changes: Partial<ExportState>) => void] {
  const first = { view: "", tickedViews: [], step: "", width: "", levels: "", hide: [], mono: false, dark: false };
  return stateOf<ExportState>(states, session, () => first);
}

export function offeredViews({ now, t }: Model): [id: string, name: string][] {
  return [["levels", t("the main picture")], ...now.views];
}

/** Call it when the options are needed, for a button may be pressed before the last choice has been drawn. */
export function figureOptions(model: Model): FigureOptions {
  const [{ view, tickedViews, step, width, levels, hide, mono, dark }] = exportState(model.session);
  const wanted = view === SEVERAL ? tickedViews : [view];
  return {
    views: wanted.filter((id) => offeredViews(model).some(([offered]) => offered === id)),
    step: step === "" ? undefined : Math.min(Math.max(0, Math.round(Number(step))), 1e9),
    width: width.trim() || undefined,
    levels: levels.trim() || undefined,
    hide,
    mono,
    dark,
  };
}

/** Milliseconds of work between two pauses. */
const SLICE = 20;

export function pause(milliseconds = 0): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** A refusal appears in the dialog, and nothing is returned. */
export function attempt<T>(session: Session, act: (lab: Lab) => T): T | undefined {
  return session.scene.attempt("dialog", act);
}

/** Takes the steps that are left, without blocking the page. A run that the user has stopped stays as it is. */
export async function finishRun(session: Session): Promise<void> {
  while (!session.scene.isStopped && session.ui.dialog === "export") {
    if (attempt(session, (lab) => lab.work(SLICE)) !== false) return;
    await pause();
  }
}

/** The figure as SVG, without blocking the page. Nothing if it is refused, or no longer wanted. */
export async function drawSvg(
  session: Session,
  options: FigureOptions,
  isWanted = () => true,
): Promise<string | undefined> {
  // Each call draws the whole figure besides working on its maps, so the slices are longer than a run's.
  while (session.ui.dialog === "export" && isWanted()) {
    const drawn = attempt(session, (lab) => ({ svg: lab.svg(JSON.stringify(options), 5 * SLICE) }));
    if (!drawn || drawn.svg) return drawn?.svg;
    await pause();
  }
  return undefined;
}
