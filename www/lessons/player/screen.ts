/** One screen: its text and tasks, the way onward, and the figure. That is also the order of the Tab key. */

import { html, nothing, type TemplateResult } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import type { Translate } from "../../i18n/language.ts";
import { type Mistake, tasksOf } from "../format/lesson.ts";
import { hidingQuestion } from "../homework/hidden.ts";
import type { LessonPlayer } from "./player.ts";
import { inline, prose } from "./prose.ts";

/** The place of a lesson within a course whose screens have addresses. */
export interface CourseLinks {
  screen(number: number): string;
  /** Where the last screen leads. */
  onward: { href: string; label: string };
  /** The address of the lab, to which a link to a scene is added. */
  lab: string;
}

export interface ScreenModel {
  player: LessonPlayer;
  t: Translate;
  links: CourseLinks | undefined;
  isPresenting: boolean;
  /** Whether the figure fills more of the window than the text does, where they stand one above the other. */
  isAtFigure: boolean;
  /** Of homework, whose answers cannot be cleared. */
  summary: TemplateResult | undefined;
  turnTo(number: number): void;
  showPhrase(phrase: number): void;
  /** Scrolls to the figure or to the text. */
  jump(toFigure: boolean): void;
  openInLab(): void;
  /** There is none where presenting would gain no room. */
  present: ((isOn: boolean) => void) | undefined;
}

/** A reader needs no more than the first few. */
const MOST_MISTAKES = 8;

export function mistakeList(mistakes: Mistake[], t: Translate): TemplateResult | typeof nothing {
  if (mistakes.length === 0) return nothing;
  const item = ({ line, message }: Mistake): TemplateResult =>
    html`<li>${line > 0 ? html`<b>${t("Line {}", line)}.</b> ` : nothing}${message}</li>`;
  return html`<div class="mistakes" part="mistakes" role="alert"><ul>${mistakes.slice(0, MOST_MISTAKES).map(item)}</ul></div>`;
}

function turn(model: ScreenModel, number: number, label: string, kind = ""): TemplateResult {
  return model.links
    ? html`<a class=${kind} href=${model.links.screen(number)}>${label}</a>`
    : html`<button class=${kind} @click=${() => model.turnTo(number)}>${label}</button>`;
}

export function article(model: ScreenModel): TemplateResult {
  const { player, t } = model;
  const { lesson, screen, base, leftOffAt } = player;
  const pressPhrase = (event: Event): void => {
    const phrase = (event.target as Element).closest<HTMLElement>("[data-scene]");
    if (!phrase || (event instanceof KeyboardEvent && !["Enter", " "].includes(event.key))) return;
    event.preventDefault();
    event.stopPropagation();
    model.showPhrase(Number(phrase.dataset.scene));
  };
  const parts = player.visibleParts.map((part) =>
    part.kind === "prose" ? prose(part.html, base) : player.viewOf(part).render(),
  );
  const askedAt = hidingQuestion(lesson, player.number, player.progress)?.screen ?? player.number;
  return html`<article @click=${pressPhrase} @keydown=${pressPhrase}>
    <h1>${inline(lesson.titleHtml, base)}</h1>
    ${leftOffAt ? html`<p class="resume">${turn(model, leftOffAt, t("Continue at screen {}", leftOffAt), "link")}</p>` : nothing}
    <h2 tabindex="-1">${inline(screen.titleHtml, base)}</h2>
    ${askedAt < player.number ? html`<p class="advice">${t("The figure is locked until you answer the question on screen {}.", askedAt)}</p>` : nothing}
    ${keyed(screen, parts)}
  </article>`;
}

export function navigation(model: ScreenModel): TemplateResult {
  const { player, t, links, isAtFigure } = model;
  const [{ number }, count] = [player, player.lesson.screens.length];
  const last = links ? html`<a class="primary" href=${links.onward.href}>${links.onward.label}</a>` : nothing;
  // Next comes first for the Tab key, and the styles put Back on its left.
  return html`<div class="turn">
    ${number < count ? turn(model, number + 1, t("Next"), "primary") : last}
    <span class="count">${t("{} of {}", number, count)}</span>
    ${number > 1 ? turn(model, number - 1, t("Back"), "back") : nothing}
    <button class="jump" @click=${() => model.jump(!isAtFigure)}>${isAtFigure ? `↑ ${t("Text")}` : `↓ ${t("Figure")}`}</button>
  </div>`;
}

export function footer({ player, t, links, isPresenting, present, openInLab, summary }: ScreenModel): TemplateResult {
  const { lesson, progress, base } = player;
  const isLast = player.number === lesson.screens.length;
  const hasAnswers = !summary && lesson.screens.flatMap(tasksOf).some(({ id }) => progress.answers[id]);
  const link = (label: string, act: () => void): TemplateResult =>
    html`<button class="link" @click=${act}>${label}</button>`;
  return html`<div class="footer">
    ${summary}
    <div class="tools">
      ${present ? link(isPresenting ? t("Stop presenting") : t("Present"), () => present(!isPresenting)) : nothing}
      ${links && !isPresenting ? link(t("Open this figure in the lab"), openInLab) : nothing}
      ${hasAnswers ? html`<details><summary class="link">${t("Clear my answers")}</summary>${link(t("Yes, clear all in this lesson"), () => player.startAgain())}</details>` : nothing}
    </div>
    ${isLast && lesson.sourcesHtml ? html`<div class="sources"><b>${t("Sources")}</b>${prose(lesson.sourcesHtml, base)}</div>` : nothing}
  </div>`;
}
