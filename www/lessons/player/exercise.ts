/** A task that is solved by changing the figure. */

import { html, nothing, type TemplateResult } from "lit-html";
import type { Scene } from "../../types/api.ts";
import { evaluate } from "../expression/evaluate.ts";
import { changesBetween, type Facts } from "../format/facts.ts";
import type { Exercise } from "../format/lesson.ts";
import type { TaskContext, TaskView } from "./task-view.ts";

export interface Verdict {
  right: boolean;
  /** What the student has changed, as settings. */
  given: string;
  /** The names of those changes that the exercise does not allow. */
  forbidden: string[];
}

/** `start` is the run that the exercise begins with, and `own` the student's. */
export function judge({ check, change }: Exercise, start: Facts, own: Facts): Verdict {
  const changes = changesBetween(start, own);
  const forbidden = [...changes.keys()].filter((name) => name === "problem" || change?.includes(name) === false);
  changes.delete("problem");
  const given = [...changes].map(([name, value]) => `${name}=${value}`).join(" ");
  try {
    return { right: forbidden.length === 0 && Boolean(evaluate(check, own)), given, forbidden };
  } catch {
    // The run lacks something that the check asks for, such as a third step.
    return { right: false, given, forbidden };
  }
}

export function exerciseView(exercise: Exercise, context: TaskContext): TaskView {
  /** It holds only for the figure that it was given for. */
  let verdict: (Verdict & { figure: string }) | undefined;
  let isHinted = false;

  // A student may look through a solved run, unless the check itself looks at what is on view.
  const readsView = /\b(step|view|probe)\b/.test(exercise.check);
  const keyOf = (scene: Scene | undefined): string =>
    JSON.stringify({ ...scene, view: readsView && { ...scene?.view, window: null, framed: null } });

  const judgeFigure = async (): Promise<typeof verdict> => {
    const { scene } = context;
    if (!scene) return undefined;
    const found = await Promise.all([context.facts(exercise.figure.scene), context.facts(scene)]).then(
      ([start, own]) => judge(exercise, start, own),
      () => ({ right: false, given: "", forbidden: [] }),
    );
    return keyOf(context.scene) === keyOf(scene) ? { ...found, figure: keyOf(scene) } : undefined;
  };
  const check = async (): Promise<void> => {
    verdict = await judgeFigure();
    // A tick that has been earned stays.
    if (verdict?.right || (verdict && !context.answer?.right))
      context.record({ right: verdict.right, given: verdict.given });
    else context.update();
  };
  const hint = (): void => {
    isHinted = true;
    context.update();
  };
  const outcome = (): TemplateResult | typeof nothing => {
    const { t, answer, inline } = context;
    if (!verdict)
      return answer?.right
        ? html`<p class="solved">${answer.given ? t("You solved this with {}.", answer.given) : t("You have solved this.")}</p>`
        : nothing;
    if (verdict.right) return html`<p class="right"><b>${t("That is it.")}</b> ${inline(exercise.doneHtml)}</p>`;
    if (verdict.forbidden.length === 0)
      return html`<p class="wrong">${t("Not yet. Change the figure, and check again.")}</p>`;
    const words = new Map([
      ["start", t("the start")],
      ["method", t("the method")],
      ["problem", t("the problem")],
    ]);
    const names = verdict.forbidden.map((name) => words.get(name) ?? name).join(", ");
    return html`<p class="wrong">${t("Not yet. This must stay as it was: {}.", names)}
      <button class="link" @click=${context.restoreFigure}>${t("Restore the figure")}</button></p>`;
  };

  return {
    render() {
      const { t, inline } = context;
      return html`<div class="task exercise">
        <div class="answers">
          <button class="primary" @click=${check}>${t("Check my figure")}</button>
          ${exercise.hintHtml ? html`<button @click=${hint}>${t("Hint")}</button>` : nothing}
        </div>
        <div role="status">${isHinted ? html`<p>${inline(exercise.hintHtml)}</p>` : nothing}${outcome()}</div>
      </div>`;
    },
    holdsBackRest: () => !context.answer?.right,
    figureChanged() {
      if (!verdict || verdict.figure === keyOf(context.scene)) return;
      verdict = undefined;
      context.update();
    },
  };
}
