/** The list of lessons, with how far the student has come in each. */

import { html, nothing, type TemplateResult } from "lit-html";
import type { Translate } from "../i18n/language.ts";
import { type Lesson, tasksOf } from "./format/lesson.ts";
import { parseLesson } from "./format/parse.ts";
import type { Course } from "./host.ts";
import { browserStore, type Progress } from "./player/progress.ts";
import { inline } from "./player/prose.ts";

interface Entry {
  id: string;
  lesson: Lesson;
  progress: Progress | undefined;
  /** A prediction is done once it is made, and any other task once it is right. */
  tasks: { done: number; all: number };
}

const parsed = new WeakMap<Course[number], Lesson>();

function entryOf(source: Course[number]): Entry {
  const lesson = parsed.get(source) ?? parseLesson(source.text, source);
  parsed.set(source, lesson);
  const progress = browserStore.load(source.id);
  const tasks = lesson.screens.flatMap(tasksOf);
  const done = tasks.filter(({ kind, id }) =>
    kind === "predict" ? progress?.answers[id] : progress?.answers[id]?.right,
  );
  return { id: source.id, lesson, progress, tasks: { done: done.length, all: tasks.length } };
}

function isDone({ progress, tasks }: Entry): boolean {
  return progress !== undefined && tasks.done === tasks.all;
}

/** Leads to where the student last was; or, if that lesson is done, to the next that is not. */
function continuation(entries: Entry[], t: Translate): TemplateResult | typeof nothing {
  const times = entries.map(({ progress }) => progress?.time ?? 0);
  const latest = Math.max(0, ...times);
  const at = times.indexOf(latest);
  const entry = latest > 0 && [...entries.slice(at), ...entries].find((entry) => !isDone(entry));
  if (!entry) return nothing;
  return html`<p><a class="continue" href="#lesson/${entry.id}/${entry.progress?.screen ?? 1}">${t("Continue")}: ${inline(entry.lesson.titleHtml)}</a></p>`;
}

export function lessonList(course: Course, t: Translate): TemplateResult {
  const entries = course.map(entryOf);
  const state = (entry: Entry): TemplateResult | typeof nothing => {
    if (isDone(entry)) return html`<span class="progress done">✓ ${t("Done")}</span>`;
    const { done, all } = entry.tasks;
    return entry.progress ? html`<span class="progress">${t("{} of {} tasks done", done, all)}</span>` : nothing;
  };
  const card = (entry: Entry): TemplateResult =>
    html`<li><a href="#lesson/${entry.id}"><b>${inline(entry.lesson.titleHtml)}</b>${inline(entry.lesson.summaryHtml)}${state(entry)}</a></li>`;
  return html`${continuation(entries, t)}<ol class="lessons">${entries.map(card)}</ol>`;
}
