/** The table of iterates. A click on a row goes to its step. */

import { html, type TemplateResult } from "lit-html";
import { ref } from "lit-html/directives/ref.js";
import type { Table } from "#wasm";
import type { Model } from "./common.ts";
import { typeset } from "./typeset.ts";

/** The step that each table was last scrolled to, so that a reader's own scrolling is left alone. */
const scrolledTo = new WeakMap<Element, number>();

export function table({ session, now, t }: Model): TemplateResult {
  const { headingsHtml, rows }: Table = session.wasm.lab.table();
  const reveal = (box: Element | undefined): void => {
    if (!box || scrolledTo.get(box) === now.step) return;
    scrolledTo.set(box, now.step);
    queueMicrotask(() => {
      const top = box.querySelector<HTMLElement>("[aria-current=true]")?.offsetTop ?? 0;
      if (top < box.scrollTop + 40 || top > box.scrollTop + box.clientHeight - 50)
        box.scrollTop = top - box.clientHeight / 2;
    });
  };
  const row = ([step, feasible, cells]: Table["rows"][number]): TemplateResult =>
    html`<tr class="${feasible ? "" : "outside"} ${step > now.step ? "ahead" : ""}" aria-current=${step === now.step} @click=${() => session.player.goTo(step)}>
      ${cells.map((cell) => html`<td>${cell}</td>`)}
    </tr>`;
  return html`<div class="table" tabindex="0" role="group" aria-label=${t("Table of iterates")} ${ref(reveal)}>
    <table>
      <thead><tr>${headingsHtml.map((heading) => html`<th scope="col">${typeset(heading)}</th>`)}</tr></thead>
      <tbody>${rows.map(row)}</tbody>
    </table>
  </div>`;
}
