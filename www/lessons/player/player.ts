/** A student's way through one lesson: the screen on view, its figure, and the progress that is stored. */

import { type Exercise, type Figure, type Lesson, type Screen, type Task, tasksOf } from "../format/lesson.ts";
import { applied } from "../format/settings.ts";
import type { LessonFigure } from "./lesson-figure.ts";
import { type Answer, noProgress, type Progress, type ProgressStore } from "./progress.ts";
import { inline } from "./prose.ts";
import type { TaskContext, TaskView } from "./task-view.ts";
import { taskView } from "./tasks.ts";

/** A drag is stored once it has rested for so many milliseconds. */
const REST_MS = 300;
/** In characters. A student's figure with a large table is not stored. */
const LARGEST_FIGURE = 30_000;

export interface PlayerOptions {
  /** Under which its progress is stored. */
  id: string;
  /** The address of its file. */
  base: string | undefined;
  store: ProgressStore;
  figure: LessonFigure;
  /** The screen must be shown again. */
  update(): void;
  saved(progress: Progress): void;
}

export class LessonPlayer {
  readonly lesson: Lesson;
  readonly base: string | undefined;
  /** Of the screen on view, counted from 1. */
  number = 1;
  /** A later screen at which the student left off, while the offer to go there stands. */
  leftOffAt: number | undefined;
  /** The phrase whose figure is on view, counted into the lesson's `phrases`. */
  phrase: number | undefined;
  progress: Progress;
  readonly #options: PlayerOptions;
  readonly #views = new Map<Task, TaskView>();
  #unsavedFigure: ReturnType<typeof setTimeout> | undefined;

  /** The lesson must have a screen. Without a `number`, it opens where the student left off. */
  constructor(lesson: Lesson, options: PlayerOptions, number?: number) {
    [this.lesson, this.base, this.#options] = [lesson, options.base, options];
    this.progress = options.store.load(options.id) ?? noProgress();
    const { screen } = this.progress;
    this.#enter(number ?? screen);
    if (this.number === 1 && screen > 1 && screen <= lesson.screens.length) this.leftOffAt = screen;
  }

  get screen(): Screen {
    return this.lesson.screens[this.number - 1] as Screen;
  }

  /** The parts of the screen, as far as the first task that holds the rest back. */
  get visibleParts(): Screen["parts"] {
    const { parts } = this.screen;
    const at = parts.findIndex((part) => part.kind !== "prose" && this.viewOf(part).holdsBackRest());
    return at < 0 ? parts : parts.slice(0, at + 1);
  }

  get #exercise(): Exercise | undefined {
    return tasksOf(this.screen).findLast((task) => task.kind === "exercise");
  }

  viewOf(task: Task): TaskView {
    const view = this.#views.get(task) ?? taskView(task, this.#contextOf(task));
    this.#views.set(task, view);
    return view;
  }

  turnTo(number: number): void {
    this.saveFigure();
    this.#enter(number);
    this.#save(({ answers, figures }) => ({ answers, figures }));
  }

  /** Forgets all progress in this lesson. */
  startAgain(): void {
    this.saveFigure();
    this.#save(() => ({ answers: {} }));
    this.#enter(this.number);
    this.#options.update();
  }

  showPhrase(phrase: number): void {
    const figure = this.lesson.phrases[phrase];
    if (!figure) return;
    this.#show(figure);
    this.figureChanged();
    this.phrase = phrase;
    this.#options.update();
  }

  /** Answers the open prediction for a class, and says whether there was one. */
  reveal(): boolean {
    const open = this.visibleParts.at(-1);
    if (open?.kind !== "predict" || this.progress.answers[open.id]) return false;
    this.#record(open, { right: true, given: String(open.right) });
    return true;
  }

  figureChanged(): void {
    for (const view of this.#views.values()) view.figureChanged?.();
    if (!this.#exercise) return;
    clearTimeout(this.#unsavedFigure);
    this.#unsavedFigure = setTimeout(() => this.saveFigure(), REST_MS);
  }

  /** Stores now what is still waiting for the figure to rest. */
  saveFigure(): void {
    if (this.#unsavedFigure === undefined) return;
    clearTimeout(this.#unsavedFigure);
    this.#unsavedFigure = undefined;
    const [exercise, { scene }] = [this.#exercise, this.#options.figure];
    if (exercise && scene && JSON.stringify(scene).length < LARGEST_FIGURE)
      this.#save(({ answers, figures }) => ({ answers, figures: { ...figures, [exercise.id]: scene } }));
  }

  #enter(number: number): void {
    this.number = Math.max(1, Math.min(Math.round(number) || 1, this.lesson.screens.length));
    this.leftOffAt = undefined;
    this.#views.clear();
    this.#showScreen();
  }

  /** The figure that the screen has reached: its own, or that of its last answered prediction, or the student's. */
  #showScreen(): void {
    const { answers, figures } = this.progress;
    const predictions = tasksOf(this.screen).filter((task) => task.kind === "predict");
    const answered = predictions.filter(({ id }) => answers[id]);
    const exercise = answered.length === predictions.length ? this.#exercise : undefined;
    this.phrase = undefined;
    this.#show(answered.at(-1)?.figure ?? this.screen.figure, exercise && figures?.[exercise.id]);
  }

  #show(wanted: Figure, own?: Figure["scene"]): void {
    const { figure } = this.#options;
    const open = tasksOf(this.screen).find((task) => task.kind === "predict" && !this.progress.answers[task.id]);
    if (open?.kind === "predict") {
      // The table lists the whole run, so it is closed whatever the scene says.
      const settings = { text: `view.table=false ${open.before}`, line: open.line };
      figure.show(applied(wanted, settings, figure.t), { isLocked: true });
    } else figure.show({ ...wanted, controls: this.#exercise?.change ?? wanted.controls }, { own });
  }

  #record(task: Task, answer: Answer): void {
    this.leftOffAt = undefined;
    this.#save(({ answers, figures }) => ({ answers: { ...answers, [task.id]: answer }, figures }));
    if (task.kind === "predict") this.#showScreen();
    this.#options.update();
  }

  /** It starts from what is stored, since the lesson may be open in another tab too. */
  #save(change: (stored: Progress) => Pick<Progress, "answers" | "figures">): void {
    const { store, id, saved } = this.#options;
    this.progress = { version: 1, screen: this.number, time: Date.now(), ...change(store.load(id) ?? this.progress) };
    store.save(id, this.progress);
    saved(this.progress);
  }

  #contextOf(task: Task): TaskContext {
    const [player, { figure, update }] = [this, this.#options];
    return {
      get t() {
        return figure.t;
      },
      get answer() {
        return player.progress.answers[task.id];
      },
      get scene() {
        return figure.scene;
      },
      record: (answer) => this.#record(task, answer),
      facts: (scene) => figure.facts(scene),
      inline: (markup) => inline(markup, this.base),
      update,
    };
  }
}
