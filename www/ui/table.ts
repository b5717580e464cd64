/** The table of iterates. It holds the rows round the step on view, and a click on a row goes to its step. */

import { html, nothing, type TemplateResult } from "lit-html";
import { ref } from "lit-html/directives/ref.js";
import type { Table } from "#wasm";
import type { Model, Part } from "./common.ts";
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
  const [first, last] = [rows[0]?.[0] ?? 0, rows.at(-1)?.[0] ?? 0];
  const more = (label: string, step: number): Part =>
    step < 0 || step > now.last
      ? nothing
      : html`<button class="link more-rows" @click=${() => session.player.goTo(step)}>${label}</button>`;
  return html`<div class="table" tabindex="0" role="group" aria-label=${t("Table of iterates")} ${ref(reveal)}>
    ${more(t("Earlier steps, 0 to {}", first - 1), first - 1)}
    <table>
      <thead><tr>${headingsHtml.map((heading) => html`<th scope="col">${typeset(heading)}</th>`)}</tr></thead>
      <tbody>${rows.map(row)}</tbody>
    </table>
    ${more(t("Later steps, {} to {}", last + 1, now.last), last + 1)}
  </div>`;
}
