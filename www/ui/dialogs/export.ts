/** Figures, animations and tables, as files. */

import { applyPalette, GIFEncoder, quantize } from "gifenc";
import { html, nothing, type TemplateResult } from "lit-html";
import type { Lab } from "#wasm";
import type { Session } from "../../state/session.ts";
import type { Model } from "../common.ts";
import { choice, dialog, stateOf } from "./dialog.ts";
import { download } from "./files.ts";

interface State {
  view: string;
  progress?: number;
}

const states = new WeakMap<Session, State>();

function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

function painted(lab: Lab, views: string, ratio: number): HTMLCanvasElement {
  const canvas = document.createElement("canvas");
  lab.paintFigure(views, ratio, canvas, document.createElement("canvas"));
  return canvas;
}

/** Every early step, and then ever fewer. */
function framesOf(last: number): number[] {
  const steps = [0];
  for (let k = 0; k < last; steps.push(k)) k = Math.min(last, k + Math.ceil((k + 1) / 12));
  return steps;
}

export function exportDialog({ session, now, t }: Model): TemplateResult {
  const [state, set] = stateOf<State>(states, session, () => ({ view: "" }));
  const views: [string, string][] = [["", t("all on show")], ["levels", t("the main picture")], ...now.views];
  // Read when it is needed, for a button may be pressed before the choice has been drawn.
  const view = (): string => views.find(([id]) => id === state.view)?.[0] ?? "";
  const name = (ending: string): string => `proxlab-${view() || "figure"}.${ending}`;
  const attempt = <T>(act: (lab: Lab) => T): T | undefined => session.scene.attempt("dialog", act);

  const animate = async (): Promise<void> => {
    const [views, file] = [view(), name("gif")];
    const [gif, steps, shown] = [GIFEncoder(), framesOf(session.scene.describe().last), session.wasm.lab.wantedStep()];
    for (const [i, step] of steps.entries()) {
      // The step on view is put back at once, so that the page never shows the frames.
      const canvas = attempt((lab) => {
        lab.setView(JSON.stringify({ step }));
        const canvas = painted(lab, views, 1.25);
        lab.setView(JSON.stringify({ step: shown }));
        return canvas;
      });
      const pixels = canvas?.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height);
      if (!pixels || session.ui.dialog !== "export") return;
      const palette = quantize(pixels.data, 256);
      const delay = i === steps.length - 1 ? 2500 : Math.max(120, 800 * 0.9 ** i);
      gif.writeFrame(applyPalette(pixels.data, palette), pixels.width, pixels.height, { palette, delay });
      set({ progress: i / steps.length });
      await pause();
    }
    gif.finish();
    download(session, file, gif.bytes(), "image/gif");
  };
  const button = (label: string, write: () => unknown): TemplateResult => {
    const click = async (): Promise<void> => {
      set({ progress: 0 });
      while (!session.scene.isStopped && session.ui.dialog === "export" && attempt((lab) => lab.work(20)) === false)
        await pause();
      await write();
      set({ progress: undefined });
    };
    return html`<button class="plain" aria-disabled=${state.progress !== undefined} @click=${() => state.progress === undefined && click()}>${label}</button>`;
  };
  // A spreadsheet that writes decimal commas cuts its lines at semicolons.
  const csv = (0.5).toLocaleString(session.language).includes(",") ? "csv-semicolon" : "csv";
  const record = (label: string, format: string, file: string, type: string): TemplateResult =>
    button(label, () => attempt((lab) => download(session, `proxlab-${file}`, lab.record(format), type)));
  return dialog(
    session,
    t("Export"),
    html`<div class="row">${choice(t("View"), views, view(), (view) => set({ view }))}</div>
      <div class="row">
        ${button("SVG", () => attempt((lab) => download(session, name("svg"), lab.svg(view()), "image/svg+xml")))}
        ${button("PNG", () => attempt((lab) => painted(lab, view(), 3).toBlob((blob) => blob && download(session, name("png"), blob, blob.type))))}
        ${button(t("Animation (GIF)"), animate)}
      </div>
      <h3>${t("The whole run")}</h3>
      <div class="row">
        ${record(t("Table (CSV)"), csv, "table.csv", "text/csv")}${record(t("Table (LaTeX)"), "tex", "table.tex", "text/x-tex")}
        ${record(t("Trace (JSON)"), "json", "trace.json", "application/json")}
      </div>
      ${state.progress === undefined ? nothing : html`<progress aria-label=${t("Export")} value=${state.progress}></progress>`}`,
  );
}
