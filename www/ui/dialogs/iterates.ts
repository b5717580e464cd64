/** The part of the data dialog for a table that holds a user's own iterates, or may. */

import { html, nothing, type TemplateResult } from "lit-html";
import type { IteratesPreview } from "#wasm";
import type { Session } from "../../state/session.ts";
import type { TableContent, TableDraft } from "../../state/ui-state.ts";
import { tick, typed } from "../common.ts";
import { typeset } from "../typeset.ts";
import { choice, close } from "./dialog.ts";

/** A table is read once for each state of the dialog, and again if the run has changed meanwhile. */
const previews = new WeakMap<TableDraft, { runId: number; preview: IteratesPreview }>();
/** A longer table is data, unless the user says otherwise: reading it twice would be a wait. */
const LONGEST_GUESSED = 1_000_000;

function previewOf({ ui: { table }, wasm: { lab } }: Session): IteratesPreview {
  const known = previews.get(table);
  const preview = known?.runId === lab.runId() ? known.preview : lab.previewIterates(table.text);
  previews.set(table, { runId: lab.runId(), preview });
  return preview;
}

function change({ ui }: Session, changes: Partial<TableDraft>): void {
  ui.update({ table: { ...ui.table, ...changes } });
}

/** What the table holds; `undefined` if it could be either, and the user has not said. */
export function contentOf(session: Session): TableContent | undefined {
  const { text, holds } = session.ui.table;
  if (holds) return holds;
  if (session.scene.blank || !text.trim() || text.length > LONGEST_GUESSED) return "data";
  return ({ sure: "iterates", possible: undefined, unlikely: "data" } as const)[previewOf(session).likelihood];
}

export function contentQuestion(session: Session): TemplateResult {
  const { t } = session;
  const answer = (holds: TableContent, label: string): TemplateResult =>
    html`<button class="plain" @click=${() => change(session, { holds })}>${label}</button>`;
  return html`<p role="alert">${t("This table may hold the iterates of a method, or data.")}</p>
    <div class="row answers">${answer("iterates", t("Iterates: draw them and compare"))}${answer("data", t("Data: fit a model"))}</div>`;
}

export function contentMenu(session: Session, chosen: TableContent): TemplateResult {
  const { t } = session;
  const contents: [TableContent, string][] = [
    ["data", t("data")],
    ["iterates", t("iterates")],
  ];
  return choice(t("It holds"), contents, chosen, (id) => change(session, { holds: id as TableContent }));
}

function points({ html: notes, headingsHtml, rows }: IteratesPreview, { t }: Session): TemplateResult {
  if (rows.length === 0) return html`<p class="refusal" role="alert">${typeset(notes)}</p>`;
  const row = ([step, cells]: IteratesPreview["rows"][number], i: number): TemplateResult =>
    html`<tr class=${step > (rows[i - 1]?.[0] ?? step) + 1 ? "after-gap" : ""}><th scope="row">${step}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`;
  return html`<p class="note">${typeset(notes)}</p>
    <div class="preview" tabindex="0" role="group" aria-label=${t("The table as it was read")}>
      <table>
        <thead><tr><th scope="col">${t("step")}</th>${headingsHtml.map((name) => html`<th scope="col">${typeset(name)}</th>`)}</tr></thead>
        <tbody>${rows.map(row)}</tbody>
      </table>
    </div>`;
}

export function iteratesForm(session: Session): TemplateResult {
  const { ui, t } = session;
  const preview = ui.table.text.trim() ? previewOf(session) : undefined;
  const { name = t("mine"), takesStart = true } = ui.table;
  const use = (event: Event): void => {
    // They may have changed since this was shown.
    const { text, name, takesStart = true } = ui.table;
    const moves = takesStart && previewOf(session).beginsElsewhere;
    if (!session.scene.change("dialog", (lab) => lab.addIterates(name?.trim() || t("mine"), text, moves))) return;
    close(event);
    change(session, { text: "", holds: undefined, workbook: undefined });
  };
  return html`${preview && points(preview, session)}
    <div class="row">
      ${contentMenu(session, "iterates")}
      <label class="choice" title=${t("A path takes the place of one with the same name.")}>${t("Name")}
        <input type="text" size="12" maxlength="40" .value=${name} @input=${(event: Event) => change(session, { name: typed(event) })} /></label>
      ${preview?.beginsElsewhere ? tick(t("Start the run at its first point"), takesStart, (takesStart) => change(session, { takesStart })) : nothing}
    </div>
    <div class="row end"><button class="primary" ?disabled=${!preview?.rows.length} @click=${use}>${t("Compare with the run")}</button></div>`;
}
