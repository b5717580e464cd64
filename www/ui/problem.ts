/** The problem: as it is typed, and as it was read. */

import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { importTable } from "../state/import.ts";
import type { Session } from "../state/session.ts";
import { type Model, type Part, refusal, typed } from "./common.ts";
import { field } from "./controls.ts";
import { insert, syntaxReference } from "./syntax.ts";
import { typeset } from "./typeset.ts";

/** A longer text scrolls. Browsers that can fit the editor to its text do so, and the rest go by a count of lines. */
const MAX_ROWS = 16;

export function editor({ session, outline, t }: Model): TemplateResult {
  const text = session.scene.draft ?? (session.scene.blank ? "" : outline.text);
  const example = `${t("minimize")} x^2 + y^2\n${t("subject to")} x + y >= 1`;
  if (text === null) {
    const type = (): void => session.scene.retype(example);
    return html`<p class="note">${t("A problem given by data.")} <button class="link" @click=${type}>${t("Type a problem")}</button></p>${refusal(session, "problem")}`;
  }
  const paste = (event: ClipboardEvent): void => {
    const pasted = event.clipboardData?.getData("text") ?? "";
    const editor = event.target as HTMLTextAreaElement;
    // After `A =`, a matrix belongs to the problem.
    const isValue = /[=(*@]\s*$/.test(editor.value.slice(0, editor.selectionStart));
    const holdsIterates = !isValue && !session.scene.blank && session.wasm.lab.holdsIterates(pasted);
    if (!holdsIterates && !session.wasm.engine.looksLikeRows(pasted)) return;
    event.preventDefault();
    importTable(session, pasted);
  };
  const pick = (snippet: string, ownLine: boolean, event: Event): void => {
    const editor = editorBeside(event);
    if (!editor) return;
    insert(editor, snippet, ownLine);
    session.scene.retype(editor.value);
  };
  const rows = text.split("\n").reduce((sum, line) => sum + Math.max(1, Math.ceil(line.length / 36)), 0);
  return html`<textarea
      aria-label=${t("Problem")}
      aria-invalid=${session.scene.refusal?.source === "problem"}
      placeholder=${example}
      rows=${Math.max(3, Math.min(MAX_ROWS, rows))}
      spellcheck="false" autocapitalize="off" autocomplete="off" autocorrect="off"
      .value=${live(text)} @paste=${paste} @input=${(event: Event) => session.scene.retype(typed(event))}
    ></textarea>${refusal(session, "problem")}${mends(session)}${syntaxReference(t, pick)}`;
}

function editorBeside(event: Event): HTMLTextAreaElement | null | undefined {
  return (event.target as Element).closest(".problem")?.querySelector("textarea");
}

/** Buttons that lead to the place of a refusal, and that apply its mends. */
function mends({ scene, t }: Session): Part {
  const { source, place, fixes = [] } = scene.refusal ?? {};
  if (source !== "problem" || !place) return nothing;
  const show = (event: Event): void => {
    const editor = editorBeside(event);
    if (!editor) return;
    const lines = editor.value.split("\n").slice(0, place.line);
    // Columns count characters, and the editor counts UTF-16 units.
    const lastLine = [...(lines.pop() ?? "")].slice(0, place.column - 1).join("");
    const start = [...lines, lastLine].join("\n").length;
    editor.focus();
    editor.setSelectionRange(start, start + place.text.replace(/…$/, "").length);
  };
  const apply = (text: string) => (event: Event) => {
    editorBeside(event)?.focus();
    scene.history.endEdit();
    scene.retype(text);
  };
  return html`<div class="mends">
    ${fixes.map(({ label, text }) => html`<button @click=${apply(text)}>${label}</button>`)}
    <button class="link" @click=${show}>${t("Show the place")}</button>
  </div>`;
}

export function statement({ session, outline, now, t }: Model): TemplateResult {
  const line = (word: string, formula: string, name: unknown = nothing): TemplateResult =>
    html`<div class="line"><span class="word">${word}</span><span class="formula">${typeset(formula)}</span><span class="name">${name}</span></div>`;
  const constraints = outline.constraints.map(({ html: formula, nameHtml, colour }, i) => {
    const name = html`<span .style=${`color: ${colour}`}>${typeset(nameHtml)}</span>`;
    const multipliers = now.multipliersHtml[i];
    const below = multipliers ? html`<span class="multipliers">${typeset(multipliers)}</span>` : nothing;
    return html`${line(i === 0 ? t("subject to") : "", formula, name)}${below}`;
  });
  const stale = session.scene.draft !== undefined;
  return html`<div class="statement ${stale ? "stale" : ""}" tabindex="0" role="group" aria-label=${t("The problem as it was read")}>
      ${line(outline.goal, outline.objectiveHtml)}${constraints}
      ${outline.definitionsHtml.map((formula, i) => line(i === 0 ? t("where") : "", formula))}
    </div>
    ${outline.notesHtml.map((note) => html`<p class="note">${typeset(note)}</p>`)}
    `;
}

/** The controls of the problem itself: all, or those that `names` lists. */
export function sliders({ session, outline, now }: Model, names?: string[]): Part {
  const fields = outline.sliders.flatMap((slider, i) =>
    names && !names.includes(slider.name)
      ? []
      : field(session, slider, now.sliders[i] ?? "", (lab, value) => lab.setSlider(slider.name, value)),
  );
  return fields.length > 0
    ? html`<fieldset class="sliders" ?disabled=${session.scene.draft !== undefined}>${fields}</fieldset>`
    : nothing;
}
