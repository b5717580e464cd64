/** What the lessons say, checked on real traces. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { solve } from "../../dist/proxlab-solver.js";
import { compileCourse, functionOf } from "../../scripts/build/lessons.ts";
import { LANGUAGES } from "../../www/i18n/language.ts";
import { factsOf } from "../../www/lessons/course.ts";

for (const language of Object.keys(LANGUAGES)) {
  for (const { lesson, claims, plain } of compileCourse(language)) {
    test(`${language}: every claim of “${lesson.id}” holds`, async () => {
      for (const { scene, expression, shown } of claims) {
        const found = new Function(`return ${functionOf(expression)}`)()(factsOf(scene, await solve(scene)));
        const digits = shown.split(/[.,]/)[1]?.length ?? 0;
        const stated = Number(shown.replace(",", ".").replace("−", "-"));
        const holds = typeof found === "number" ? Math.abs(found - stated) <= 0.5001 * 10 ** -digits : found === true;
        assert.ok(holds, `“${shown}” stands for ${expression}, which is ${found}`);
      }
      const unchecked = plain.replace(/\b(step|passo) \d+/gi, "").match(/.*\d.*/);
      assert.equal(unchecked?.[0], undefined, "A number in prose must be a claim.");
      for (const screen of lesson.screens) for (const scene of [screen.scene, ...screen.scenes]) await solve(scene);
      assert.ok(
        lesson.screens.some((screen) => screen.prediction) && lesson.screens.at(-1).exercise && lesson.sourcesHtml,
      );
    });
  }
}
