/** A question that is answered once, before the figure shows what happens. */

import { html, nothing, type TemplateResult } from "lit-html";
import type { Prediction } from "../format/lesson.ts";
import type { TaskContext, TaskView } from "./task-view.ts";

export function predictionView({ questionHtml, answersHtml, right }: Prediction, context: TaskContext): TaskView {
  const render = (): TemplateResult => {
    const { t, answer, inline } = context;
    const mark = (i: number): string =>
      !answer ? "" : i === right ? "right" : !answer.right && String(i) === answer.given ? "wrong" : "other";
    const choose = (i: number): void => {
      if (!answer) context.record({ right: i === right, given: String(i) });
    };
    const button = (markup: string, i: number): TemplateResult =>
      html`<button class=${mark(i)} aria-disabled=${answer !== undefined} @click=${() => choose(i)}>${inline(markup)}</button>`;
    const verdict = answer?.right
      ? t("Yes. The figure now shows it.")
      : t("Not quite. The figure now shows what happens.");
    return html`<div class="task prediction" role="group" aria-label=${t("Predict")}>
      <p><b>${t("Predict")}.</b> ${inline(questionHtml)}</p>
      <div class="answers">${answersHtml.map(button)}</div>
      <p role="status">${answer ? verdict : nothing}</p>
    </div>`;
  };
  return { render, holdsBackRest: () => !context.answer };
}
