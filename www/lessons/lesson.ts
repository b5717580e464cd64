/** One lesson: a screen of prose at a time, beside a live figure. */

import { html, nothing, type TemplateResult } from "lit-html";
import type { Scene } from "../types/api.ts";
import { factsOf, type Lesson, type Screen } from "./course.ts";
import type { LessonHost } from "./host.ts";

/** For the lessons' own markup, which the build wrote. */
function prose(markup: string): TemplateResult {
  return html`<div .innerHTML=${markup}></div>`;
}

function inline(markup: string): TemplateResult {
  return html`<span .innerHTML=${markup}></span>`;
}

export class LessonPage {
  readonly #lesson: Lesson;
  readonly #next: Lesson | undefined;
  readonly #host: LessonHost;
  readonly #render: (content: TemplateResult) => void;
  readonly #figure = document.createElement("prox-lab");
  /** The student's prediction on each screen. */
  readonly #answers = new Map<Screen, number>();
  #number = 1;
  #verdict: "right" | "wrong" | undefined;
  #hinted = false;

  constructor(lesson: Lesson, next: Lesson | undefined, host: LessonHost, render: (content: TemplateResult) => void) {
    [this.#lesson, this.#next, this.#host, this.#render] = [lesson, next, host, render];
    this.#figure.setAttribute("controls", "minimal");
  }

  get #screen(): Screen {
    return this.#lesson.screens[this.#number - 1] as Screen;
  }

  turnTo(number: number): void {
    this.#number = Math.max(1, Math.min(Math.round(number), this.#lesson.screens.length));
    [this.#verdict, this.#hinted] = [undefined, false];
    const screen = this.#screen;
    this.#figure.setAttribute("theme", this.#host.theme);
    this.#figure.scene = (this.#answers.has(screen) && screen.prediction?.scene) || screen.scene;
    this.#update();
  }

  #update(): void {
    this.#render(this.#view());
  }

  /** On a phone the figure stands below the prose, and must be brought into view. */
  #setFigure(scene: Scene | undefined, reveal: boolean): void {
    this.#figure.scene = scene ?? null;
    if (reveal && this.#figure.getBoundingClientRect().top > innerHeight / 2) this.#figure.scrollIntoView();
  }

  #prediction({
    questionHtml,
    answersHtml,
    right,
    scene,
    afterHtml,
  }: NonNullable<Screen["prediction"]>): TemplateResult {
    const { t } = this.#host;
    const given = this.#answers.get(this.#screen);
    const answer = (i: number): void => {
      if (given !== undefined) return;
      this.#answers.set(this.#screen, i);
      this.#setFigure(scene, false);
      this.#update();
    };
    const mark = (i: number): string =>
      given === undefined ? "" : i === right ? "right" : i === given ? "wrong" : "other";
    const button = (markup: string, i: number): TemplateResult =>
      html`<button class=${mark(i)} aria-disabled=${given !== undefined} @click=${() => answer(i)}>${inline(markup)}</button>`;
    return html`<div class="task" role="group" aria-label=${t("Predict")}>
        <p><b>${t("Predict")}.</b> ${inline(questionHtml)}</p>
        <div class="answers">${answersHtml.map(button)}</div>
        <p role="status">${given === undefined ? nothing : given === right ? t("Yes. The figure now shows it.") : t("Not quite. The figure now shows what happens.")}</p>
      </div>
      ${given === undefined ? nothing : prose(afterHtml)}`;
  }

  #exercise({ check, hintHtml, doneHtml }: NonNullable<Screen["exercise"]>): TemplateResult {
    const { t } = this.#host;
    const judge = async (): Promise<void> => {
      await this.#figure.ready;
      const { scene } = this.#figure;
      const trace = scene && this.#host.solve(scene);
      try {
        this.#verdict = scene && trace && check(factsOf(scene, trace)) ? "right" : "wrong";
      } catch {
        // The run lacks something that the check asks for, such as a third step.
        this.#verdict = "wrong";
      }
      this.#update();
    };
    const hint = (): void => {
      this.#hinted = true;
      this.#update();
    };
    return html`<div class="task">
      <div class="answers"><button class="primary" @click=${judge}>${t("Check my figure")}</button><button @click=${hint}>${t("Hint")}</button></div>
      <div role="status">
        ${this.#hinted ? html`<p>${inline(hintHtml)}</p>` : nothing}
        ${this.#verdict === "right" ? html`<p class="right"><b>${t("That is it.")}</b> ${inline(doneHtml)}</p>` : nothing}
        ${this.#verdict === "wrong" ? html`<p class="wrong">${t("Not yet. Change the figure, and check again.")}</p>` : nothing}
      </div>
    </div>`;
  }

  #view(): TemplateResult {
    const { t } = this.#host;
    const [{ id, titleHtml, screens, sourcesHtml }, screen, number] = [this.#lesson, this.#screen, this.#number];
    const isLast = number === screens.length;
    const phrase = (event: Event): void => {
      const chosen = (event.target as Element).closest<HTMLElement>("[data-scene]");
      if (!chosen || (event instanceof KeyboardEvent && !["Enter", " "].includes(event.key))) return;
      event.preventDefault();
      this.#setFigure(screen.scenes[Number(chosen.dataset.scene)], true);
    };
    const openInLab = async (): Promise<void> => {
      await this.#figure.ready;
      const { scene } = this.#figure;
      location.hash = (scene && this.#host.linkTo(scene)) ?? "";
    };
    const onward = !isLast
      ? [`#lesson/${id}/${number + 1}`, t("Next")]
      : this.#next
        ? [`#lesson/${this.#next.id}`, t("Next lesson")]
        : ["#gallery", t("Gallery")];
    // Until the student has predicted, the figure must not give the answer away.
    const isVeiled = screen.prediction !== undefined && !this.#answers.has(screen);
    this.#figure.setAttribute("controls", isVeiled ? "none" : "minimal");
    this.#figure.setAttribute("views", isVeiled ? "levels" : "");
    return html`<div class="lesson">
      <article @click=${phrase} @keydown=${phrase}>
        <h1>${inline(titleHtml)}</h1>
        <h2 tabindex="-1">${inline(screen.titleHtml)}</h2>
        ${prose(screen.proseHtml)}${screen.prediction && this.#prediction(screen.prediction)}${screen.exercise && this.#exercise(screen.exercise)}
      </article>
      <div class="figure">${this.#figure}</div>
      <div class="onward">
        <p class="turn">
          ${number > 1 ? html`<a href="#lesson/${id}/${number - 1}">${t("Back")}</a>` : nothing}<span>${t("{} of {}", number, screens.length)}</span>
          <a class="primary" href=${onward[0] ?? ""}>${onward[1]}</a>
        </p>
        <p><button class="link" @click=${openInLab}>${t("Open this figure in the lab")}</button></p>
        ${isLast ? html`<div class="sources"><b>${t("Sources")}</b>${prose(sourcesHtml)}</div>` : nothing}
      </div>
    </div>`;
  }
}
