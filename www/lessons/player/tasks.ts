/** The view for each kind of task in `format/tasks.ts`. */

import type { Task } from "../format/lesson.ts";
import { exerciseView } from "./exercise.ts";
import { predictionView } from "./prediction.ts";
import { questionView } from "./question.ts";
import type { TaskContext, TaskView } from "./task-view.ts";

export function taskView(task: Task, context: TaskContext): TaskView {
  switch (task.kind) {
    case "predict":
      return predictionView(task, context);
    case "exercise":
      return exerciseView(task, context);
    case "question":
      return questionView(task, context);
  }
}
