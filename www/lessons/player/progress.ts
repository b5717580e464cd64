/** What a student has done in a lesson, and where that is kept. */

import type { Scene } from "../../types/api.ts";

export interface Answer {
  right: boolean;
  /** What was chosen, typed or set, in a few characters. */
  given?: string;
  /** Of a question: how many answers were given, and whether the student asked to see the right one. */
  tries?: number;
  gaveUp?: boolean;
}

export interface Progress {
  version: 1;
  /** The screen that was last on view, counted from 1. */
  screen: number;
  /** By the id of the task. */
  answers: Record<string, Answer>;
  /** The student's own figure for each exercise, by its id. A store with little room may drop these. */
  figures?: Record<string, Scene>;
  /** When it was last saved, in milliseconds since 1970. A store may drop this too. */
  time?: number;
}

/** Neither method may throw. */
export interface ProgressStore {
  load(lesson: string): Progress | undefined;
  save(lesson: string, progress: Progress): void;
}

export function noProgress(): Progress {
  return { version: 1, screen: 1, answers: {} };
}

function isProgress(value: Partial<Progress> | null): value is Progress {
  const hasAnswers = typeof value?.answers === "object" && value.answers !== null;
  return value?.version === 1 && Number.isInteger(value.screen) && hasAnswers;
}

/** Lasts as long as the page. */
export class MemoryStore implements ProgressStore {
  readonly #lessons = new Map<string, Progress>();

  load(lesson: string): Progress | undefined {
    return this.#lessons.get(lesson);
  }

  save(lesson: string, progress: Progress): void {
    this.#lessons.set(lesson, progress);
  }
}

/** `localStorage`. Where that is denied or full, progress lasts as long as the page. */
class BrowserStore implements ProgressStore {
  readonly #unsaved = new Map<string, Progress>();

  load(lesson: string): Progress | undefined {
    try {
      const stored =
        this.#unsaved.get(lesson) ?? JSON.parse(localStorage.getItem(`proxlab lesson ${lesson}`) ?? "null");
      return isProgress(stored) ? stored : undefined;
    } catch {
      return undefined;
    }
  }

  save(lesson: string, progress: Progress): void {
    try {
      localStorage.setItem(`proxlab lesson ${lesson}`, JSON.stringify(progress));
      this.#unsaved.delete(lesson);
    } catch {
      this.#unsaved.set(lesson, progress);
    }
  }
}

export const browserStore: ProgressStore = new BrowserStore();
