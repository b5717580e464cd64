/** What a student's answers are worth. */

import { type Lesson, type Task, tasksOf } from "../format/lesson.ts";
import type { Answer, Progress } from "../player/progress.ts";
import type { Variant } from "./variant.ts";

/** The names are SCORM's. */
export type Status = "incomplete" | "completed" | "passed" | "failed";

export interface Score {
  earned: number;
  available: number;
  /** From 0 to 100. */
  percent: number;
  status: Status;
}

export function marksOf(task: Task): number {
  return task.marks ?? 1;
}

export function allTasks({ screens }: Lesson): Task[] {
  return screens.flatMap(tasksOf);
}

/** Whether the answer can no longer change. */
export function isSettled(task: Task, answer: Answer | undefined): boolean {
  if (!answer) return false;
  if (answer.right || answer.gaveUp || task.kind === "predict") return true;
  return task.kind === "question" && task.tries !== undefined && (answer.tries ?? 0) >= task.tries;
}

export function scoreOf(lesson: Variant, { answers, screen }: Progress): Score {
  const tasks = allTasks(lesson);
  const total = (some: Task[]): number => some.reduce((sum, task) => sum + marksOf(task), 0);
  const [earned, available] = [total(tasks.filter(({ id }) => answers[id]?.right)), total(tasks)];
  const percent = available > 0 ? Math.round((10_000 * earned) / available) / 100 : 0;
  // An exercise may be tried without end, so one check of it is enough to finish.
  const isDone = (task: Task): boolean =>
    task.kind === "exercise" ? task.id in answers : isSettled(task, answers[task.id]);
  const isFinished = tasks.length > 0 ? tasks.every(isDone) : screen >= lesson.screens.length;
  const pass = available > 0 ? lesson.homework?.pass : undefined;
  const verdict = pass === undefined ? "completed" : percent >= pass ? "passed" : "failed";
  return { earned, available, percent, status: isFinished ? verdict : "incomplete" };
}
