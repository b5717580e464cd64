/** Progress in the editor's preview. The author sees the text at the caret without answering what comes before it. */

import type { Lesson, Task } from "../format/lesson.ts";
import { blocksOf } from "../homework/block.ts";
import { allTasks } from "../homework/marks.ts";
import { type Answer, noProgress, type Progress, type ProgressStore } from "../player/progress.ts";

/** The lines of the tasks that end above the caret, or whose `done` it has reached. */
export function tasksAbove(text: string, caret: number): number[] {
  return blocksOf(text, ["predict", "exercise", "question"])
    .filter(
      ({ line, lines }) =>
        caret >= (lines.find(({ text }) => text.startsWith("done:"))?.line ?? line + lines.length + 2),
    )
    .map(({ line }) => line);
}

/** It begins with the tasks on the lines `answered` rightly done. */
export function previewStore(lesson: () => Lesson | undefined, answered: number[]): ProgressStore {
  let progress: Progress | undefined;
  const answer = (task: Task): [string, Answer] => [
    task.id,
    { right: true, given: task.kind === "predict" ? String(task.right) : undefined },
  ];
  return {
    load() {
      const read = lesson();
      const tasks = read ? allTasks(read).filter(({ line }) => answered.includes(line)) : [];
      return progress ?? { ...noProgress(), answers: Object.fromEntries(tasks.map(answer)) };
    },
    save(_id, saved) {
      progress = saved;
    },
  };
}
