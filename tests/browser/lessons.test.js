/** What the lessons say, checked on real traces. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { readCourse } from "../../scripts/build/lessons.ts";
import { LANGUAGES, translator } from "../../www/i18n/language.ts";
import { checkLesson } from "../../www/lessons/checks.ts";
import { tasksOf } from "../../www/lessons/format/lesson.ts";
import { parseLesson } from "../../www/lessons/format/parse.ts";
import { applied } from "../../www/lessons/format/settings.ts";
import { judge } from "../../www/lessons/player/exercise.ts";
import { facts } from "./lesson-facts.js";

async function passes(exercise, { scene }) {
  return judge(exercise, await facts(exercise.figure.scene), await facts(scene)).right;
}

for (const language of Object.keys(LANGUAGES)) {
  for (const source of readCourse(language)) {
    test(`${language}: every claim of “${source.id}” holds`, async () => {
      const lesson = parseLesson(source.text, source);
      const { screens, plain, sourcesHtml } = lesson;
      assert.deepEqual(await checkLesson(lesson, facts, translator("en")), []);
      const unchecked = plain.replace(/\b(step|passo) \d+/gi, "").match(/.*\d.*/);
      assert.equal(unchecked?.[0], undefined, "A number in prose must be a claim.");
      const tasks = screens.flatMap(tasksOf);
      for (const exercise of tasks.filter(({ kind }) => kind === "exercise"))
        assert.ok(exercise.change, "An exercise must name what may change.");
      assert.ok(["predict", "exercise"].every((kind) => tasks.some((task) => task.kind === kind)));
      assert.match(sourcesHtml, /^[^$]+$/);
    });
  }
}

for (const [id, settings, isRight] of [
  ["exact-penalty", "beta=5/2", true],
  ["exact-penalty", "beta=2.8", false],
  ["multipliers", "r=100 mu=2", false],
  ["multipliers", "r=0.08 r_factor=1 tolerance=0.1", false],
  ["sliding", "mu=0.62", false],
  ["dual", "r=1/3", true],
  ["dual", "r=1/3 start=0,0", false],
  ["inexact", "sigma=0 lambda=0.001", false],
  ["inexact", "lambda=0.001", false],
  ["proximal-point", "lambda=1", false],
]) {
  test(`the exercise of “${id}” ${isRight ? "accepts" : "refuses"} ${settings}`, async () => {
    const { screens } = parseLesson(readCourse("en").find((source) => source.id === id).text);
    const exercise = screens.flatMap(tasksOf).find(({ kind }) => kind === "exercise");
    assert.equal(await passes(exercise, applied(exercise.figure, { text: settings, line: 1 })), isRight);
  });
}
