/** Checks the draft in the background, and lists what is wrong with it. */

import { html, nothing, type TemplateResult } from "lit-html";
import type { Translate } from "../../i18n/language.ts";
import { checkLesson, type Solver } from "../checks.ts";
import type { Mistake } from "../format/lesson.ts";
import { allTasks } from "../homework/marks.ts";
import { valuesText } from "../homework/quote.ts";
import { type Finding, TRIAL_SIZE, type Trial, tryStudents } from "../homework/trial.ts";
import type { Variant } from "../homework/variant.ts";
import type { ProxLesson } from "../player/element.ts";

export interface Review {
  lesson: Variant;
  mistakes: Mistake[];
  /** Of homework whose numbers are drawn. */
  trial?: Trial;
  isFinished: boolean;
}

/** A long list is mostly echoes of its first few. */
const MOST_LISTED = 30;

/** Yields what is known so far. Once `signal` is aborted, no more scenes are run. */
export async function* reviewOf(preview: ProxLesson, t: Translate, signal: AbortSignal): AsyncGenerator<Review> {
  const { lesson } = preview;
  if (!lesson) return;
  const solve: Solver = async (scene) => {
    // Short runs would otherwise follow each other with no turn for the keyboard.
    await new Promise((resolve) => {
      const channel = new MessageChannel();
      channel.port1.onmessage = resolve;
      channel.port2.postMessage(0);
    });
    signal.throwIfAborted();
    return preview.facts(scene);
  };
  let review: Review = { lesson, mistakes: lesson.mistakes, isFinished: false };
  yield review;
  review = { ...review, mistakes: await checkLesson(lesson, solve, t) };
  if (lesson.mistakes.length === 0 && valuesText(lesson.homework?.values ?? {})) {
    yield review;
    for await (const trial of tryStudents((student) => preview.lessonFor(student) ?? lesson, solve, t)) {
      review = { ...review, trial };
      yield review;
    }
  }
  yield { ...review, isFinished: true };
}

/** One for each line. What the trial knows of a line includes what the student on view meets there. */
export function faultsOf({ mistakes, trial }: Review): (Mistake | Finding)[] {
  const findings = trial?.findings ?? [];
  const own = mistakes.filter(({ line }) => !findings.some((finding) => finding.line === line));
  return [...own, ...findings].sort((a, b) => a.line - b.line);
}

function verdict(review: Review, t: Translate): string {
  const { lesson, trial, isFinished } = review;
  const count = faultsOf(review).length;
  if (!isFinished) return trial ? t("Trying student {} of {}…", trial.tried, TRIAL_SIZE) : t("Checking…");
  const checked = t("Claims checked: {}. Tasks checked: {}.", lesson.claims.length, allTasks(lesson).length);
  const tried = trial ? t("Students tried: {}. Different sets of numbers: {}.", trial.tried, trial.different) : "";
  return `${count > 0 ? t("Mistakes: {}.", count) : `✓ ${t("No mistakes.")} ${checked}`} ${tried}`;
}

/** `goTo` shows a line, with the numbers of a student if the fault is not everyone's. */
export function reviewView(
  review: Review | undefined,
  t: Translate,
  goTo: (line: number, student?: string) => void,
): TemplateResult {
  const faults = review ? faultsOf(review) : [];
  const item = (fault: Mistake | Finding): TemplateResult => {
    const { students, numbers } = fault as Partial<Finding>;
    const tried = review?.trial?.tried ?? 0;
    const who =
      students &&
      t("For {} of {} students, such as student {} with {}.", students.length, tried, students[0] ?? "", numbers ?? "");
    return html`<li><button @click=${() => goTo(fault.line, students?.[0])}>
      <b>${t("Line {}", fault.line)}.</b> ${fault.message} ${who ? html`<span>${who}</span>` : nothing}
    </button></li>`;
  };
  const state = !review?.isFinished ? "busy" : faults.length > 0 ? "faulty" : "sound";
  return html`<section class="review ${state}" aria-label=${t("Checks")}>
    <p role="status" aria-busy=${state === "busy"}>${review ? verdict(review, t) : t("Checking…")}</p>
    <ul>${faults.slice(0, MOST_LISTED).map(item)}</ul>
  </section>`;
}
