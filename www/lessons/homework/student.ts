/** Who is doing the homework, where no page or LMS has said. */

import { html, type TemplateResult } from "lit-html";
import type { Translate } from "../../i18n/language.ts";
import type { Lesson } from "../format/lesson.ts";
import { inline } from "../player/prose.ts";

const KEY = "proxlab student";

/** The id that was last typed in this browser. Storage may be denied, and then it is asked for at each visit. */
export function rememberedStudent(): string {
  try {
    return localStorage.getItem(KEY) ?? "";
  } catch {
    return "";
  }
}

export function rememberStudent(student: string): void {
  try {
    localStorage.setItem(KEY, student);
  } catch {}
}

export function studentPrompt(lesson: Lesson, t: Translate, begin: (student: string) => void): TemplateResult {
  const submit = ({ target }: Event): void => {
    const input = (target as Element).parentElement?.querySelector("input");
    if (input?.value.trim()) begin(input.value.trim());
    else input?.focus();
  };
  return html`<article class="student">
    <h1>${t("Homework")}</h1>
    <h2 tabindex="-1">${inline(lesson.titleHtml)}</h2>
    <div class="task">
      <p><label for="student"><b>${t("Your student id")}</b></label></p>
      <div class="answers">
        <input id="student" maxlength="100" autocomplete="off" autocapitalize="off" spellcheck="false"
          @keydown=${(event: KeyboardEvent) => event.key === "Enter" && submit(event)} />
        <button class="primary" @click=${submit}>${t("Begin")}</button>
      </div>
      <p class="advice">${t("Your numbers depend on it, so use the same id each time. It stays in this browser.")}</p>
    </div>
  </article>`;
}
