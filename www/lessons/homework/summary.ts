/** A student's answers and marks, on the screen and on paper. */

import { html, nothing, render, type TemplateResult } from "lit-html";
import type { Translate } from "../../i18n/language.ts";
import { type Screen, type Task, tasksOf } from "../format/lesson.ts";
import type { Progress } from "../player/progress.ts";
import { inline } from "../player/prose.ts";
import { marksOf, scoreOf } from "./marks.ts";
import printStyles from "./print.css";
import { valuesText } from "./quote.ts";
import type { Variant } from "./variant.ts";

export interface SummaryModel {
  lesson: Variant;
  progress: Progress;
  student: string;
  t: Translate;
  language: string;
  /** Asks for the id again. There is none where the page or the LMS gave it. */
  changeStudent: (() => void) | undefined;
}

function total({ lesson, progress, t }: SummaryModel): string {
  const { earned, available, status } = scoreOf(lesson, progress);
  const words = {
    incomplete: t("not finished"),
    completed: t("finished"),
    passed: t("passed"),
    failed: t("not passed"),
  };
  const rounded = (marks: number): number => Number(marks.toFixed(2));
  return `${t("Marks: {} of {}", rounded(earned), rounded(available))} (${words[status]})`;
}

/** `isFull` adds the wording of each question. */
function table({ lesson, progress, t }: SummaryModel, isFull: boolean): TemplateResult {
  const row = (screen: Screen, number: number, task: Task): TemplateResult => {
    const answer = progress.answers[task.id];
    const given = task.kind === "predict" ? inline(task.answersHtml[Number(answer?.given)] ?? "") : answer?.given;
    const notes = [answer?.gaveUp && t("gave up"), (answer?.tries ?? 0) > 1 && t("{} tries", answer?.tries ?? 0)];
    const note = answer ? notes.filter(Boolean).join(", ") : t("no answer");
    return html`<tr>
      <td>${number}. ${inline(screen.titleHtml)}${isFull && task.kind !== "exercise" ? html`<p>${inline(task.questionHtml)}</p>` : nothing}</td>
      <td>${given} <span class="advice">${note}</span></td>
      <td class="marks">${answer ? (answer.right ? "✓" : "✗") : ""} ${answer?.right ? marksOf(task) : 0}/${marksOf(task)}</td>
    </tr>`;
  };
  return html`<table>
    <thead><tr><th>${t("Screen")}</th><th>${t("Your answer")}</th><th class="marks">${t("Marks")}</th></tr></thead>
    <tbody>${lesson.screens.flatMap((screen, i) => tasksOf(screen).map((task) => row(screen, i + 1, task)))}</tbody>
  </table>`;
}

function sheetOfPaper(model: SummaryModel): TemplateResult {
  const { lesson, student, t, language } = model;
  const numbers = valuesText(lesson.homework?.constants ?? {});
  return html`<h1>${inline(lesson.titleHtml)}</h1>
    <p>${t("Student")}: <b>${student}</b></p>
    <p>${new Date().toLocaleString(language, { dateStyle: "long", timeStyle: "short" })}</p>
    ${numbers ? html`<p>${t("Your numbers")}: ${numbers}</p>` : nothing}
    ${table(model, true)}
    <h2>${total(model)}</h2>
    <p class="advice">${t("These marks were computed in the student's browser. They suit practice, not examinations.")}</p>`;
}

/** Prints the summary alone, whatever else the page holds. */
function printSummary(model: SummaryModel): void {
  const [paper, sheet] = [document.createElement("proxlab-summary"), new CSSStyleSheet()];
  sheet.replaceSync(printStyles);
  const root = paper.attachShadow({ mode: "open" });
  root.adoptedStyleSheets = [sheet];
  render(sheetOfPaper(model), root);
  const hideRest = new CSSStyleSheet();
  hideRest.replaceSync("@media print { body > :not(proxlab-summary) { display: none !important; } }");
  document.querySelector("proxlab-summary")?.remove();
  document.body.append(paper);
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, hideRest];
  const tidy = (): void => {
    paper.remove();
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== hideRest);
  };
  addEventListener("afterprint", tidy, { once: true });
  print();
}

/** It is folded until the last screen. */
export function summary(model: SummaryModel, isOpen: boolean): TemplateResult {
  const { t, student, changeStudent } = model;
  // A figure that is locked has no sliders to show these.
  const numbers = valuesText(model.lesson.homework?.constants ?? {});
  return html`${numbers ? html`<p class="advice">${t("Your numbers")}: ${numbers}</p>` : nothing}<details class="summary" ?open=${isOpen}>
    <summary>${t("Student")} <b>${student}</b> · ${total(model)}</summary>
    ${table(model, false)}
    <div class="tools">
      <button class="link" @click=${() => printSummary(model)}>${t("Print the summary")}</button>
      ${changeStudent ? html`<button class="link" @click=${changeStudent}>${t("Use another student id")}</button>` : nothing}
    </div>
  </details>`;
}
