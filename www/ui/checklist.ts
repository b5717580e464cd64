/** The optimality conditions at the probe, as text beside their picture. */

import { html, type TemplateResult } from "lit-html";
import type { Checklist } from "#wasm";
import type { Model } from "./common.ts";
import { typeset } from "./typeset.ts";

export function checklist({ t }: Model, { headingHtml, checks, conclusionHtml }: Checklist): TemplateResult {
  const row = ({ name, holds, detailHtml }: Checklist["checks"][number]): TemplateResult => {
    const [kind, mark, verdict] =
      typeof holds !== "boolean"
        ? ["open", "–", t("not decided")]
        : holds
          ? ["holds", "✓", t("holds")]
          : ["fails", "✗", t("fails")];
    return html`<li class=${kind}>
      <span class="mark" role="img" aria-label=${verdict}>${mark}</span><b>${name}</b> ${typeset(detailHtml)}
    </li>`;
  };
  return html`<div class="checklist" role="group" tabindex="0" aria-label=${t("Checklist of the conditions")}>
    <p aria-live="polite" aria-atomic="true">${typeset(headingHtml)} <strong>${typeset(conclusionHtml)}</strong></p>
    <ul>${checks.map(row)}</ul>
  </div>`;
}
