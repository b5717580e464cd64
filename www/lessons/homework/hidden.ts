/** Which question, if any, keeps the figure of a screen from showing the solution. */

import { type Lesson, type Question, tasksOf } from "../format/lesson.ts";
import type { Progress } from "../player/progress.ts";
import { isSettled } from "./marks.ts";

/**
 * The first open question that has `before`, on this screen or on an earlier one with the same problem. Otherwise a
 * student could read the answer off the next screen. Screens count from 1.
 */
export function hidingQuestion(
  { screens }: Lesson,
  number: number,
  { answers }: Progress,
): { question: Question; screen: number } | undefined {
  const problemOf = (screen: number): string => JSON.stringify(screens[screen - 1]?.figure.scene.problem);
  for (let screen = 1; screen <= number; screen++) {
    const tasks = screens.slice(screen - 1, screen).flatMap(tasksOf);
    const open = tasks.filter((task) => !isSettled(task, answers[task.id]));
    // An exercise that comes first on the screen needs the controls.
    if (screen === number && open[0]?.kind === "exercise") return undefined;
    const question = open.find((task): task is Question => task.kind === "question" && task.before !== "");
    if (question && problemOf(screen) === problemOf(number)) return { question, screen };
  }
  return undefined;
}
