/** The dialog in which a table is pasted or picked, shown as it was read, and made a problem. */

import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import type { Refusal, TableChoices, TablePreview } from "#wasm";
import type { Translate } from "../../i18n/language.ts";
import { importTable } from "../../state/import.ts";
import type { Session } from "../../state/session.ts";
import { isRefusal } from "../../wasm/trap.ts";
import { complaint, type Model, tick, typed } from "../common.ts";
import { typeset } from "../typeset.ts";
import { choice, close, dialog } from "./dialog.ts";
import { pickFile } from "./files.ts";

/** More text than this would make the box slow, and is not shown in it. */
const LONGEST_SHOWN = 50_000;
const WIDEST_SHOWN = 40;

/** Reading a large table takes time, so it is done once for each state of the dialog. */
const previews = new WeakMap<object, TablePreview | Refusal>();

function previewOf({ ui: { table }, wasm: { engine } }: Session): TablePreview | Refusal {
  let preview = previews.get(table);
  try {
    preview ??= engine.previewTable(table.text, JSON.stringify(table.choices)) as TablePreview;
  } catch (thrown) {
    if (!isRefusal(thrown)) throw thrown;
    preview = thrown;
  }
  previews.set(table, preview);
  return preview;
}

function grid(
  { columns, rows, response, notesHtml }: TablePreview,
  t: Translate,
  leaveOut: (column: number) => void,
): TemplateResult {
  const shown = columns.filter(([number], i) => i < WIDEST_SHOWN || number === response);
  const role = (number: number): string => (number === response ? "response" : "");
  const heading = ([number, name]: TablePreview["columns"][number]): TemplateResult =>
    html`<th scope="col" class=${role(number)}>${name}${
      columns.length > 1
        ? html`<button aria-label=${t("Leave out {}", name)} title=${t("Leave out {}", name)} @click=${() => leaveOut(number)}>×</button>`
        : nothing
    }</th>`;
  const row = (_: string, i: number): TemplateResult =>
    html`<tr>${shown.map(([number, , values]) => html`<td class=${role(number)}>${values[i]}</td>`)}</tr>`;
  return html`${notesHtml.map((note) => html`<p class="note">${typeset(note)}</p>`)}
    <div class="preview" tabindex="0" role="group" aria-label=${t("The table as it was read")}>
      <table><thead><tr>${shown.map(heading)}</tr></thead><tbody>${shown[0]?.[2].map(row)}</tbody></table>
    </div>
    ${rows > 5 || shown.length < columns.length ? html`<p class="note">${t("Only the beginning is shown.")}</p>` : nothing}`;
}

export function dataDialog({ session, t }: Model): TemplateResult {
  const { text, choices } = session.ui.table;
  const choose = (changes: TableChoices): void =>
    session.ui.update({ table: { ...session.ui.table, choices: { ...session.ui.table.choices, ...changes } } });
  const preview = text.trim() ? previewOf(session) : undefined;
  const read = preview && "columns" in preview ? preview : undefined;
  const labelled = (
    label: string,
    key: keyof TableChoices,
    chosen: string,
    options: [string, string][],
  ): TemplateResult => choice(label, options, chosen, (id) => choose({ [key]: id }));
  const fits: [string, string][] = [
    ["denoise", t("Denoise the response")],
    ["lasso", "LASSO"],
    ["basis-pursuit", t("Basis pursuit")],
    ["fused", t("LASSO on differences")],
  ];
  const use = (event: Event): void => {
    // They may have changed since this was shown.
    const { text, choices } = session.ui.table;
    if (session.scene.replace("dialog", (lab) => lab.setTable(text, JSON.stringify(choices)))) close(event);
  };
  const isLong = text.length > LONGEST_SHOWN;
  const paste = (event: ClipboardEvent): void => {
    const pasted = event.clipboardData?.getData("text") ?? "";
    if (!isLong && pasted.length <= LONGEST_SHOWN) return;
    event.preventDefault();
    importTable(session, pasted);
  };
  return dialog(
    session,
    t("Your own data"),
    html`<p>${t("Paste cells from a spreadsheet, or drop a file here. A single column is a signal to denoise.")}
        <button class="link" @click=${() => pickFile(session)}>${t("Pick a file")}</button></p>
      <textarea aria-label=${t("Table")} rows="5" wrap="off" spellcheck="false" autofocus ?readonly=${isLong}
        .value=${live(isLong ? `${text.slice(0, 4000)}…` : text)} @paste=${paste}
        @input=${(event: Event) => session.ui.update({ table: { text: typed(event), choices: { ...choices, response: "", ignore: [] } } })}></textarea>
      ${read ? grid(read, t, (column) => choose({ ignore: [...(choices.ignore ?? []), `#${column}`], response: column === read.response ? "" : choices.response })) : preview && complaint(preview as Refusal, t)}
      <div class="row" ?hidden=${!preview}>
        ${labelled(t("Header"), "header", choices.header ?? "", [
          ["", t("automatic")],
          ["yes", t("yes")],
          ["no", t("no")],
        ])}
        ${labelled(t("Decimal mark"), "decimal", choices.decimal ?? "", [
          ["", t("automatic")],
          ["point", t("point")],
          ["comma", t("comma")],
        ])}
        ${choices.ignore?.length ? html`<button class="link" @click=${() => choose({ ignore: [] })}>${t("Use all columns")}</button>` : nothing}
      </div>
      ${
        read &&
        html`<div class="row">
          ${labelled(
            t("Response"),
            "response",
            `#${read.response}`,
            read.columns.map(([number, name]) => [`#${number}`, name]),
          )}
          ${labelled(t("Fit"), "fit", read.fit, read.columns.length > 1 ? fits : fits.slice(0, 1))}
          ${read.fit === "denoise" ? nothing : [tick(t("Centre"), !!choices.center, (center) => choose({ center })), tick(t("Scale"), !!choices.scale, (scale) => choose({ scale }))]}
        </div>`
      }
      <div class="row end"><button class="primary" ?disabled=${!read} @click=${use}>${t("Use this table")}</button></div>`,
  );
}
