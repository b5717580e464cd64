/** A student's way through one lesson: the screen on view, its figure, and the progress that is stored. */

import {
  type Exercise,
  type Figure,
  type Lesson,
  type Prediction,
  type Question,
  type Screen,
  type Task,
  tasksOf,
} from "../format/lesson.ts";
import { applied } from "../format/settings.ts";
import { hidingQuestion } from "../homework/hidden.ts";
import { isSettled } from "../homework/marks.ts";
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

  /** The open tasks whose answers the figure must not show. While there is one, it has no controls. */
  get lockingTasks(): (Prediction | Question)[] {
    const predictions = tasksOf(this.screen).filter((task) => task.kind === "predict");
    const open = predictions.find(({ id }) => !this.progress.answers[id]);
    return [open, hidingQuestion(this.lesson, this.number, this.progress)?.question].filter((task) => !!task);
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

  /** The figure that the screen has reached: its own, or that of its last answered task, or the student's. */
  #showScreen(): void {
    const { answers, figures } = this.progress;
    const tasks = tasksOf(this.screen);
    const answered = tasks.filter((task) => task.kind !== "exercise" && isSettled(task, answers[task.id]));
    const isOpen = (task: Task): boolean => task.kind === "predict" && !answers[task.id];
    const exercise = tasks.some(isOpen) ? undefined : this.#exercise;
    this.phrase = undefined;
    this.#show(answered.at(-1)?.figure ?? this.screen.figure, exercise && figures?.[exercise.id]);
  }

  #show(wanted: Figure, own?: Figure["scene"]): void {
    const { figure } = this.#options;
    const open = this.lockingTasks;
    if (open.length > 0) {
      // The table lists the whole run, so it is closed whatever the scene says.
      const settings = { text: `view.table=false ${open.map(({ before }) => before).join(" ")}`, line: wanted.line };
      figure.show(applied(wanted, settings, figure.t), { isLocked: true });
    } else figure.show({ ...wanted, controls: this.#exercise?.change ?? wanted.controls }, { own });
  }

  #restoreFigure(): void {
    this.phrase = undefined;
    this.#show(this.#exercise?.figure ?? this.screen.figure);
    this.figureChanged();
  }

  #record(task: Task, answer: Answer): void {
    this.leftOffAt = undefined;
    this.#save(({ answers, figures }) => ({ answers: { ...answers, [task.id]: answer }, figures }));
    if (task.kind === "predict") this.#showScreen();
    // A figure that the student has worked in stays, unless the question has another to show.
    if (task.kind === "question" && isSettled(task, answer) && (task.before || task.hasShow)) this.#showScreen();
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
      restoreFigure: () => this.#restoreFigure(),
      facts: (scene) => figure.facts(scene),
      inline: (markup) => inline(markup, this.base),
      update,
    };
  }
}
