/** The table of pinned runs. */

import { html, nothing, type TemplateResult } from "lit-html";
import type { Standing } from "#wasm";
import { iconButton, type Model, refusal } from "./common.ts";
import { addPathButton, pathComparisons } from "./paths.ts";
import { typeset } from "./typeset.ts";

export function comparison(model: Model): TemplateResult {
  const { session, t } = model;
  const all: Standing[] = session.wasm.lab.comparison();
  const unpin = (i: number, swap: boolean) => () => session.scene.change("compare", (lab) => lab.unpin(i - 1, swap));
  // The numbers have a line to themselves, since the side is too narrow for them and a name.
  const run = (
    { nameHtml, colour, headline, cellsHtml, outcomeHtml, isElsewhere }: Standing,
    i: number,
  ): TemplateResult => {
    const swap = html`<button class="link" title=${t("Put this run on view")} @click=${unpin(i, true)}>${typeset(nameHtml)}</button>`;
    const cells = cellsHtml.map((cell) => html`<td>${typeset(cell)}</td>`);
    return html`<tbody title=${headline}>
      <tr><th scope="rowgroup" colspan="3"><div>
        <span class="run" .style=${`color: ${colour}`}>${i === 0 ? typeset(nameHtml) : swap}</span>
        <span class="outcome ${isElsewhere ? "elsewhere" : ""}">${typeset(outcomeHtml)}</span>
        ${i === 0 ? nothing : iconButton("close", t("Unpin"), unpin(i, false))}
      </div></th></tr>
      <tr>${cells.length > 0 ? cells : html`<td colspan="3" class="misfit">${headline}</td>`}</tr>
    </tbody>`;
  };
  const table = html`<table class="standings">
    <thead><tr><th scope="col">${t("steps")}</th><th scope="col">${t("evals")}</th><th scope="col">${t("error")}</th></tr></thead>
    ${all.map(run)}
  </table>`;
  const paths = pathComparisons(model);
  const advice = html`<p class="credit">${t("Pin this run, then change the method or an option to see both.")}</p>`;
  return html`${paths}${all.length > 1 ? table : paths.length > 0 ? nothing : advice}
    <button class="plain pin" ?disabled=${all.length > 4} @click=${() => session.scene.change("compare", (lab) => lab.pin())}>${t("Pin this run")}</button>
    ${addPathButton(model)}${refusal(session, "compare")}`;
}
