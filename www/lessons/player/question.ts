/** A question whose answer is typed, and compared with the run of the lesson's own scene. */

import { html, nothing, type TemplateResult } from "lit-html";
import { evaluate } from "../expression/evaluate.ts";
import type { Question } from "../format/lesson.ts";
import { isSettled } from "../homework/marks.ts";
import { answerText, asNumbers, isClose, numbersText, readNumbers } from "../homework/numbers.ts";
import type { TaskContext, TaskView } from "./task-view.ts";

const LONGEST_ANSWER = 300;

export function questionView(question: Question, context: TaskContext): TaskView {
  /** The right answer once the run has ended, or `null` if it gives none. */
  let right: number[] | null | undefined;
  let typed = context.answer?.given ?? "";
  let state: "typing" | "unreadable" | "giving up" = "typing";
  let isHinted = false;
  const solved = context
    .facts(question.figure.scene)
    .then((facts) => asNumbers(evaluate(question.answer, facts)))
    .catch(() => undefined)
    .then((numbers) => {
      right = numbers ?? null;
      context.update();
    });

  const isClosed = (): boolean => isSettled(question, context.answer);
  const set = (to: typeof state): void => {
    state = to;
    context.update();
  };
  const check = async (event: Event): Promise<void> => {
    event.preventDefault();
    await solved;
    if (!right || isClosed()) return;
    const given = readNumbers(typed, right.length);
    // Neither a slip of the keys nor a second click costs a try.
    if (!given || typed.trim() === context.answer?.given) return set(given ? "typing" : "unreadable");
    const tries = (context.answer?.tries ?? 0) + 1;
    state = "typing";
    context.record({ right: isClose(given, right, question.tolerance), given: typed.trim(), tries });
  };
  const giveUp = (): void => {
    if (state === "giving up") context.record({ ...context.answer, right: false, gaveUp: true });
    else set("giving up");
  };
  const type = (event: Event): void => {
    typed = (event.target as HTMLInputElement).value;
    set("typing");
  };
  const hint = (): void => {
    isHinted = true;
    context.update();
  };

  /** How the box is read, how near it must be, and the tries that are left. */
  const advice = (): string => {
    const { t, answer } = context;
    const { size, isRelative } = question.tolerance;
    const given = right && readNumbers(typed, right.length);
    return [
      given && numbersText(given) !== typed.trim().replace("-", "−") && t("Read as {}.", numbersText(given)),
      t("Allowed error: {}.", isRelative ? `${numbersText([100 * size])}%` : numbersText([size])),
      question.tries && t("Tries left: {}.", question.tries - (answer?.tries ?? 0)),
    ]
      .filter(Boolean)
      .join(" ");
  };
  const outcome = (): TemplateResult | typeof nothing => {
    const { t, answer, inline } = context;
    if (right === null)
      return html`<p class="wrong">${t("The run gives no answer to this question. Please tell its author.")}</p>`;
    if (answer?.right) return html`<p class="right"><b>${t("That is it.")}</b> ${inline(question.doneHtml)}</p>`;
    if (!right) return nothing;
    if (isClosed())
      return html`<p><b class="wrong">${t("The answer is {}.", answerText(right, question.tolerance))}</b> ${inline(question.doneHtml)}</p>`;
    if (state === "giving up") return html`<p>${t("You will see the answer, and get no marks for it.")}</p>`;
    if (state === "unreadable" && right.length === 1)
      return html`<p class="wrong">${t("Type one number, such as 2.5, 2,5 or 5/2.")}</p>`;
    if (state === "unreadable")
      return html`<p class="wrong">${t("Type {} numbers, with a semicolon between them.", right.length)}</p>`;
    return typed.trim() === answer?.given ? html`<p class="wrong">${t("Not yet. Try again.")}</p>` : nothing;
  };

  return {
    render() {
      const { t, inline } = context;
      const closed = isClosed();
      const placeholder =
        right && right.length > 1
          ? `(${right
              .slice(0, 6)
              .map(() => "…")
              .join("; ")})`
          : "";
      // It is no form, since a sandboxed frame would not submit one.
      return html`<div class="task question" role="group" aria-label=${t("Question")}>
        <p><b>${t("Question")}.</b> ${inline(question.questionHtml)}</p>
        <div class="answers">
          <input aria-label=${t("Your answer")} .value=${typed} placeholder=${placeholder} maxlength=${LONGEST_ANSWER} ?readonly=${closed}
            autocomplete="off" autocapitalize="off" spellcheck="false" @input=${type}
            @keydown=${(event: KeyboardEvent) => event.key === "Enter" && check(event)} />
          ${closed ? nothing : html`<button class="primary" @click=${check}>${t("Check")}</button>`}
          ${closed || !question.hintHtml ? nothing : html`<button @click=${hint}>${t("Hint")}</button>`}
        </div>
        ${closed ? nothing : html`<p class="advice">${advice()} <button class="link" @click=${giveUp}>${state === "giving up" ? t("Yes, show the answer") : t("Give up")}</button></p>`}
        <div role="status">${isHinted && !closed ? html`<p>${inline(question.hintHtml)}</p>` : nothing}${outcome()}</div>
      </div>`;
    },
    holdsBackRest: () => !isClosed(),
  };
}
