/** The table of pinned runs. */

import { html, nothing, type TemplateResult } from "lit-html";
import type { Standing } from "#wasm";
import { iconButton, type Model, refusal } from "./common.ts";
import { typeset } from "./typeset.ts";

export function comparison({ session, t }: Model): TemplateResult {
  const all: Standing[] = session.wasm.lab.comparison();
  const unpin = (i: number, swap: boolean) => () => session.scene.change("compare", (lab) => lab.unpin(i - 1, swap));
  const row = (
    { nameHtml, colour, headline, cellsHtml, outcomeHtml, isElsewhere }: Standing,
    i: number,
  ): TemplateResult =>
    html`<tr title=${headline}>
      <th scope="row" .style=${`color: ${colour}`}>${i === 0 ? typeset(nameHtml) : html`<button class="link" title=${t("Put this run on view")} @click=${unpin(i, true)}>${typeset(nameHtml)}</button>`}</th>
      ${cellsHtml.length > 0 ? cellsHtml.map((cell) => html`<td>${typeset(cell)}</td>`) : html`<td colspan="3" class="misfit">${headline}</td>`}
      <td>${i === 0 ? nothing : iconButton("close", t("Unpin"), unpin(i, false))}</td>
    </tr>
    ${outcomeHtml ? html`<tr class=${isElsewhere ? "outcome elsewhere" : "outcome"}><td colspan="5">${typeset(outcomeHtml)}</td></tr>` : nothing}`;
  const table = html`<table class="standings">
    <thead><tr><td></td><th scope="col">${t("steps")}</th><th scope="col">${t("evals")}</th><th scope="col">${t("error")}</th><td></td></tr></thead>
    <tbody>${all.map(row)}</tbody>
  </table>`;
  return html`${all.length > 1 ? table : html`<p class="credit">${t("Pin this run, then change the method or an option to see both.")}</p>`}
    <button class="plain pin" ?disabled=${all.length > 4} @click=${() => session.scene.change("compare", (lab) => lab.pin())}>${t("Pin this run")}</button>
    ${refusal(session, "compare")}`;
}
