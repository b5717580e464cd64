/** The dialog in which a table is pasted or picked, shown as it was read, and made a problem. */

import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import type { ReadTable, TableOptions, TableQuestion } from "#wasm";
import { importTable } from "../../state/import.ts";
import type { Session } from "../../state/session.ts";
import type { TableDraft } from "../../state/ui-state.ts";
import { type Model, tick, typed } from "../common.ts";
import { choice, close, dialog } from "./dialog.ts";
import { pickFile } from "./files.ts";
import { contentMenu, contentOf, contentQuestion, iteratesForm } from "./iterates.ts";
import { type LeaveOut, tablePreview, tableQuestion } from "./table-preview.ts";

/** More text than this would make the box slow, and is not shown in it. */
const LONGEST_SHOWN = 50_000;
const NOTHING_LEFT_OUT: TableOptions = { ignore: [], ignoreRows: [], keepRows: [], skipIncomplete: false };

/** Reading a large table takes time, so it is done once for each state of the dialog. */
const readings = new WeakMap<TableDraft, ReadTable | TableQuestion>();

function readingOf({ ui: { table }, wasm: { engine } }: Session): ReadTable | TableQuestion {
  const reading = readings.get(table) ?? engine.previewTable(table.text, JSON.stringify(table.options));
  readings.set(table, reading);
  return reading;
}

function choose({ ui }: Session, changes: TableOptions): void {
  ui.update({ table: { ...ui.table, options: { ...ui.table.options, ...changes } } });
}

function textBox(session: Session): TemplateResult {
  const { ui, t } = session;
  const isLong = ui.table.text.length > LONGEST_SHOWN;
  const paste = (event: ClipboardEvent): void => {
    const pasted = event.clipboardData?.getData("text") ?? "";
    const box = event.target as HTMLTextAreaElement;
    const replacesAll = box.selectionEnd - box.selectionStart === box.value.length;
    if (!isLong && !replacesAll && pasted.length <= LONGEST_SHOWN) return;
    event.preventDefault();
    importTable(session, pasted);
  };
  // An edit may change the numbers of the rows and columns, so what was said by number is forgotten.
  const edit = (event: Event): void => {
    const { options } = ui.table;
    const header = isRowNumber(options.header) ? "" : options.header;
    ui.update({
      table: { ...ui.table, text: typed(event), options: { ...options, ...NOTHING_LEFT_OUT, header, response: "" } },
    });
  };
  return html`<textarea aria-label=${t("Table")} rows="5" wrap="off" spellcheck="false" autofocus ?readonly=${isLong}
    .value=${live(isLong ? `${ui.table.text.slice(0, 4000)}…` : ui.table.text)} @paste=${paste} @input=${edit}></textarea>`;
}

function isRowNumber(header = ""): boolean {
  return /^\d+$/.test(header);
}

/** How the text is read. */
function readingOptions(session: Session): TemplateResult {
  const { t } = session;
  const { options, workbook } = session.ui.table;
  const { header = "", decimal = "" } = options;
  const headers: [string, string][] = [
    ["", t("automatic")],
    ["yes", t("yes")],
    ["no", t("no")],
  ];
  if (isRowNumber(header)) headers.push([header, t("row {}", header)]);
  const marks: [string, string][] = [
    ["", t("automatic")],
    ["point", t("point")],
    ["comma", t("comma")],
  ];
  const sheets = workbook?.sheets ?? [];
  const showSheet = (id: string): void =>
    importTable(session, sheets[Number(id)]?.text ?? "", { sheets, chosen: Number(id) });
  const canReset =
    options.skipIncomplete || [options.ignore, options.ignoreRows, options.keepRows].some((list) => list?.length);
  return html`<div class="row">
    ${
      sheets.length > 1
        ? choice(
            t("Sheet"),
            sheets.map(({ name }, i) => [String(i), name]),
            String(workbook?.chosen),
            showSheet,
          )
        : nothing
    }
    ${session.scene.blank || session.scene.outline.text === null ? nothing : contentMenu(session, "data")}
    ${choice(t("Header"), headers, header, (header) => choose(session, { header }))}
    ${choice(t("Decimal mark"), marks, decimal, (decimal) => choose(session, { decimal }))}
    ${canReset ? html`<button class="link" @click=${() => choose(session, NOTHING_LEFT_OUT)}>${t("Reset rows and columns")}</button>` : nothing}
  </div>`;
}

/** Which problem is made of the numbers. */
function fitOptions(session: Session, { columns, response, fit }: ReadTable): TemplateResult {
  const { t } = session;
  const { center = false, scale = false } = session.ui.table.options;
  const fits: [string, string][] = [
    ["denoise", t("Denoise the response")],
    ["lasso", "LASSO"],
    ["basis-pursuit", t("Basis pursuit")],
    ["fused", t("LASSO on differences")],
  ];
  const names = columns.map(({ number, name }): [string, string] => [`#${number}`, name]);
  const transforms = [
    tick(t("Centre"), center, (center) => choose(session, { center })),
    tick(t("Scale"), scale, (scale) => choose(session, { scale })),
  ];
  return html`<div class="row">
    ${choice(t("Response"), names, `#${response}`, (response) => choose(session, { response }))}
    ${choice(t("Fit"), columns.length > 1 ? fits : fits.slice(0, 1), fit, (fit) => choose(session, { fit }))}
    ${fit === "denoise" ? nothing : transforms}
  </div>`;
}

function dataForm(session: Session): TemplateResult {
  const { t } = session;
  const reading = session.ui.table.text.trim() ? readingOf(session) : undefined;
  const table = reading && "columns" in reading ? reading : undefined;
  const question = reading && "answers" in reading ? reading : undefined;
  const leaveOut: LeaveOut = {
    row: (number) => choose(session, { ignoreRows: [...(session.ui.table.options.ignoreRows ?? []), number] }),
    column: (number) => {
      const { ignore = [], response } = session.ui.table.options;
      choose(session, { ignore: [...ignore, `#${number}`], response: number === table?.response ? "" : response });
    },
  };
  const use = (event: Event): void => {
    // They may have changed since this was shown.
    const { text, options } = session.ui.table;
    if (session.scene.replace("dialog", (lab) => lab.setTable(text, JSON.stringify(options)))) close(event);
  };
  return html`${table && tablePreview(table, t, leaveOut)}
    ${question && tableQuestion(question, (options) => choose(session, options))}
    ${reading && readingOptions(session)}
    ${table && fitOptions(session, table)}
    <div class="row end"><button class="primary" ?disabled=${!table} @click=${use}>${t("Use this table")}</button></div>`;
}

export function dataDialog({ session, t }: Model): TemplateResult {
  const content = contentOf(session);
  const [title, advice] =
    content === "iterates"
      ? [
          t("Your own iterates"),
          t(
            "Paste what your program printed, or drop a file here: CSV, a NumPy array, a Python list or a MATLAB matrix.",
          ),
        ]
      : [
          t("Your own data"),
          t("Paste cells from a spreadsheet, or drop a file here. A single column is a signal to denoise."),
        ];
  const form = content === "iterates" ? iteratesForm : content === "data" ? dataForm : contentQuestion;
  return dialog(
    session,
    title,
    html`<p>${advice} <button class="link" @click=${() => pickFile(session)}>${t("Pick a file")}</button></p>
      ${textBox(session)}${form(session)}`,
  );
}
