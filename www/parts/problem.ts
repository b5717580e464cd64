/** The problem: as it is typed, and as it was read. */

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { type Model, refusal, typed, typeset } from "./common.ts";
import { field } from "./controls.ts";

export function editor({ session, outline }: Model): TemplateResult {
  const text = session.draft ?? (session.blank ? "" : outline.text);
  if (text === null) {
    const type = (): void => session.retype("minimize x^2 + y^2\nsubject to x + y >= 1");
    return html`<p class="note">A problem given by data. <button class="link" @click=${() => session.openDialog("dataDialog")}>Use your own</button>
      or <button class="link" @click=${type}>type a problem</button>.</p>`;
  }
  const paste = (event: ClipboardEvent): void => {
    const pasted = event.clipboardData?.getData("text") ?? "";
    if (!session.engine.looksLikeTable(pasted)) return;
    event.preventDefault();
    session.takeTable(pasted);
  };
  const rows = text.split("\n").reduce((sum, line) => sum + Math.max(1, Math.ceil(line.length / 36)), 0);
  return html`<textarea
      aria-label="Problem"
      aria-invalid=${session.refusal?.source === "problem"}
      placeholder="minimize x^2 + y^2 subject to x + y >= 1"
      rows=${Math.max(3, Math.min(5, rows))}
      spellcheck="false" autocapitalize="off" autocomplete="off" autocorrect="off"
      .value=${live(text)} @paste=${paste} @input=${(event: Event) => session.retype(typed(event))}
    ></textarea>${refusal(session, "problem")}`;
}

export function statement({ session, outline, now }: Model): TemplateResult {
  const row = (word: string, formula: string, name: unknown = nothing): TemplateResult =>
    html`<span class="word">${word}</span><span class="formula">${typeset(formula)}</span><span>${name}</span>`;
  const constraints = outline.constraints.map(({ html: formula, nameHtml, colour }, i) =>
    row(i === 0 ? "subject to" : "", formula, html`<span .style=${`color: ${colour}`}>${typeset(nameHtml)}</span>`),
  );
  const sliders = outline.sliders.map((slider, i) =>
    field(session, slider, now.sliders[i] ?? "", (lab, value) => lab.setSlider(slider.name, value)),
  );
  const stale = session.draft !== undefined;
  return html`<div class="statement ${stale ? "stale" : ""}" tabindex="0" role="group" aria-label="The problem as it was read">
      ${row(outline.goal, outline.objectiveHtml)}${constraints}
      ${outline.definitionsHtml.map((formula, i) => row(i === 0 ? "where" : "", formula))}
    </div>
    ${outline.notesHtml.map((note) => html`<p class="note">${typeset(note)}</p>`)}
    ${sliders.length > 0 ? html`<fieldset class="sliders" ?disabled=${stale}>${sliders}</fieldset>` : nothing}`;
}
