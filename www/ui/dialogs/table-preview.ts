/** A table as it was read, or the question that it raises. */

import { html, nothing, type TemplateResult } from "lit-html";
import type { PreviewColumn, ReadTable, TableOptions, TableQuestion } from "#wasm";
import type { Translate } from "../../i18n/language.ts";
import { typeset } from "../typeset.ts";

const MAX_COLUMNS_SHOWN = 40;

export interface LeaveOut {
  row(number: number): void;
  column(number: number): void;
}

function cross(label: string, act: () => void): TemplateResult {
  return html`<button aria-label=${label} title=${label} @click=${act}>×</button>`;
}

export function tablePreview(table: ReadTable, t: Translate, leaveOut: LeaveOut): TemplateResult {
  const { columns, rows, response } = table;
  const shown = columns.filter(({ number }, j) => j < MAX_COLUMNS_SHOWN || number === response);
  const role = ({ number }: PreviewColumn): string => (number === response ? "response" : "");
  const heading = (column: PreviewColumn): TemplateResult =>
    html`<th scope="col" class=${role(column)}>${column.name}${
      columns.length > 1 ? cross(t("Leave out {}", column.name), () => leaveOut.column(column.number)) : nothing
    }</th>`;
  const row = (number: number, i: number): TemplateResult =>
    html`<tr class=${table.isAbridged && i === rows.length / 2 ? "after-gap" : ""}>
      <th scope="row">${number}${rows.length > 1 ? cross(t("Leave out row {}", number), () => leaveOut.row(number)) : nothing}</th>
      ${shown.map((column) => html`<td class=${role(column)}>${column.cells[i]}</td>`)}
    </tr>`;
  const omissions = [
    table.isAbridged && t("Only the first and the last rows are shown."),
    shown.length < columns.length && t("Only the first columns and the response are shown."),
  ].filter(Boolean);
  return html`<p class="note">${table.notesHtml.map((note) => html`${typeset(note)} `)}</p>
    <div class="preview" tabindex="0" role="group" aria-label=${t("The table as it was read")}>
      <table>
        <thead><tr><th scope="col">${t("row")}</th>${shown.map(heading)}</tr></thead>
        <tbody>${rows.map(row)}</tbody>
      </table>
    </div>
    ${omissions.length > 0 ? html`<p class="note">${omissions.join(" ")}</p>` : nothing}`;
}

export function tableQuestion(question: TableQuestion, answer: (options: TableOptions) => void): TemplateResult {
  const buttons = question.answers.map(
    ({ label, options }) => html`<button class="plain" @click=${() => answer(options)}>${label}</button>`,
  );
  return html`<p class="refusal" role="alert">${typeset(question.html)}</p>
    <div class="row answers" ?hidden=${buttons.length === 0}>${buttons}</div>`;
}
