/** Figures, animations and tables, as files. */

import { html, nothing, type TemplateResult } from "lit-html";
import type { FigureOptions } from "#wasm";
import type { Model } from "../common.ts";
import { dialog } from "./dialog.ts";
import { gif, png } from "./export/bitmaps.ts";
import { choices } from "./export/choices.ts";
import { preview } from "./export/preview.ts";
import { printSvg } from "./export/print.ts";
import { attempt, drawSvg, exportState, figureOptions, finishRun } from "./export/state.ts";
import { download, sandboxPermission } from "./files.ts";

/** As on the command line. */
const USUAL_WIDTH = "12cm";

export function exportDialog(model: Model): TemplateResult {
  const { session, t } = model;
  const [state, set] = exportState(session);
  const fileName = ({ views = [] }: FigureOptions): string => `proxlab-${views.length === 1 ? views[0] : "figure"}`;

  const button = (label: string, write: () => unknown): TemplateResult => {
    const click = async (): Promise<void> => {
      set({ progress: 0 });
      await finishRun(session);
      await write();
      set({ progress: undefined });
    };
    return html`<button class="plain" aria-disabled=${state.progress !== undefined} @click=${() => state.progress === undefined && click()}>${label}</button>`;
  };
  const save = async (options: FigureOptions, ending: string, type: string, make: Writer): Promise<void> => {
    const content = await make(options);
    if (content) download(session, `${fileName(options)}.${ending}`, content, type);
  };
  const figure = (label: string, ending: string, type: string, make: Writer): TemplateResult =>
    button(label, () => save(figureOptions(model), ending, type, make));
  /** For the formats that need a width. It goes into the box, so that the preview shows what was saved. */
  const onPaper = (): FigureOptions => {
    set({ width: state.width.trim() || USUAL_WIDTH });
    return figureOptions(model);
  };
  const tikz: Writer = async (options) =>
    // Drawing the SVG first does the slow work in slices.
    (await drawSvg(session, options)) && attempt(session, (lab) => lab.tikz(JSON.stringify(options)));
  const print = async (): Promise<void> => {
    const options = onPaper();
    const svg = await drawSvg(session, options);
    if (svg && (sandboxPermission("allow-modals") === "blocked" || !printSvg(svg, fileName(options))))
      session.scene.refuse("dialog", { message: t("The page around proxlab blocks this. Save the SVG instead.") });
  };
  // A spreadsheet that writes decimal commas cuts its lines at semicolons.
  const csv = (0.5).toLocaleString(session.language).includes(",") ? "csv-semicolon" : "csv";
  const record = (label: string, format: string, file: string, type: string): TemplateResult =>
    button(label, () => attempt(session, (lab) => download(session, `proxlab-${file}`, lab.record(format), type)));

  return dialog(
    session,
    t("Export"),
    html`<div class="figure-export">
      ${preview(model)}
      <div class="figure-choices">
        ${choices(model)}
        <h3>${t("The figure")}</h3>
        <div class="row">
          ${button("PDF", print)}${button("TikZ", () => save(onPaper(), "tex", "text/x-tex", tikz))}
          ${figure("SVG", "svg", "image/svg+xml", (options) => drawSvg(session, options))}
          ${figure("PNG", "png", "image/png", (options) => png(session, options))}
          ${figure(t("Animation (GIF)"), "gif", "image/gif", (options) => gif(session, options, (progress) => set({ progress })))}
        </div>
        <p class="note">${t("PDF opens the browser's print window. Choose “Save as PDF” there.")}</p>
        <h3>${t("The whole run")}</h3>
        <div class="row">
          ${record(t("Table (CSV)"), csv, "table.csv", "text/csv")}${record(t("Table (LaTeX)"), "tex", "table.tex", "text/x-tex")}
          ${record(t("Trace (JSON)"), "json", "trace.json", "application/json")}
        </div>
        ${state.progress === undefined ? nothing : html`<progress aria-label=${t("Export")} value=${state.progress}></progress>`}
      </div>
    </div>`,
  );
}

/** Makes the contents of a file, or nothing if the options are refused. */
type Writer = (options: FigureOptions) => Promise<BlobPart | undefined>;
