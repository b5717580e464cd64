/** Reading a lesson from Markdown. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { tasksOf } from "../../www/lessons/format/lesson.ts";
import { parseLesson } from "../../www/lessons/format/parse.ts";

const sample = (name) => readFileSync(new URL(`../format-1/${name}`, import.meta.url), "utf8");
const block = (kind, ...lines) => [`\`\`\`${kind}`, ...lines, "```"].join("\n");
/** Whatever is added begins on line 9. */
const START = ["# Title", "## One", block("scene", "minimize (x - a)^2", "let a = 2", "---", "r=1"), ""].join("\n");

test("a lesson in the released format is read whole, and so is its translation", () => {
  const english = parseLesson(sample("lesson.md"));
  const portuguese = parseLesson(sample("lesson.pt-BR.md"), { original: sample("lesson.md") });
  const summary = ({ screens, phrases, claims, mistakes }) => ({
    scenes: [...screens.map(({ figure }) => figure), ...phrases].map(({ scene }) => scene),
    tasks: screens.flatMap(tasksOf).map(({ id, kind, check, right }) => [id, kind, check ?? right]),
    claims: claims.map(({ scene, expression }) => [scene, expression]),
    mistakes,
  });
  assert.deepEqual(summary(portuguese), summary(english));
  assert.deepEqual(
    [english.screens.length, english.phrases.length, english.claims.length, english.mistakes],
    [4, 5, 9, []],
  );
  assert.deepEqual(english.screens[3].figure.scene, {
    problem: "minimize (x - 2)^2 + (y - 1)^2\nsubject to x^2 <= y, x + y <= 2",
    method: "smoothed-penalty",
    options: { r: 1, beta: 0.1 },
    start: [0, 0.5],
    view: { step: 3, window: { x: [-0.6, 2], y: [0, 2] }, follow: false, panels: ["penalty", "convergence"] },
  });
  assert.match(english.sourcesHtml, /<math.*θ/);
  assert.deepEqual(summary(parseLesson(`\ufeff${sample("lesson.md").replaceAll("\n", "\r\n")}`)), summary(english));
});

test("each mistake is reported on its own line, and the rest of the lesson is kept", () => {
  for (const [text, line, message] of [
    ["$$a +\nb$$ and\n$\\frac{1}$", 11, /cannot be typeset/],
    ["$$a +\nb$$ [a\nphrase](<set r = 2>)", 11, /“r” should be name=value/],
    ["\n[here](<set start=0;1>)", 10, /“start” needs numbers/],
    [block("exercise", "hint: Look.", "check: x[0] >"), 11, /./],
    ["[2](is)", 9, /no expression/],
    [block("predict", "ask: Why?", "- Because"), 9, /needs a right answer/],
    [block("predict", "+ Yes", "shows: r=2"), 11, /no field “shows”/],
    [block("predict", "+ Yes", "before: hide"), 11, /name=value/],
    [block("exercise", "hint: Look."), 9, /needs a line “check:”/],
    [block("scene", "r=2"), 9, /only one scene/],
    [`## Two\n${block("scene", '{"problem": ')}`, 11, /not valid JSON/],
    [`## Two\n${block("scene", "min x^2", "---", "step")}`, 13, /name=value/],
    ["```exercise\ncheck: true\n## Sources", 9, /never closed/],
  ]) {
    const { mistakes, screens } = parseLesson(START + text);
    assert.deepEqual([mistakes.map(({ line }) => line), screens[0].figure.scene.options], [[line], { r: 1 }], text);
    assert.match(mistakes[0].message, message);
  }
  assert.match(parseLesson("# Title\n\n## One\nText").mistakes[0].message, /first screen needs a scene/);
  assert.match(parseLesson("<!doctype html>").mistakes.at(-1).message, /begins with #/);
  assert.match(parseLesson("x".repeat(3e6)).mistakes[0].message, /at most/);
});

test("a translation that leaves out a phrase is told where it goes astray", () => {
  const translation = sample("lesson.pt-BR.md").replace("[uma curva larga](set)", "uma curva larga");
  const { mistakes } = parseLesson(translation, { original: sample("lesson.md") });
  assert.deepEqual([mistakes[0].line, /than its original/.test(mistakes[0].message)], [11, true]);
});

test("settings reach constants, every field of the view, the views and the controls", () => {
  const settings =
    "a=3 options.step=2 main=dual hide=solution probe=1 view.turn=10,20 view.map=r,beta view.kept=[0] views=conditions controls=r,a";
  const [{ scene, views, controls }] = parseLesson(`${START}[go](<set ${settings}>)`).phrases;
  assert.deepEqual(
    [scene.problem, scene.options, views, controls],
    ["minimize (x - a)^2\nlet a = 3", { r: 1, step: 2 }, "conditions", ["r", "a"]],
  );
  assert.deepEqual(scene.view, {
    main: "dual",
    hide: ["solution"],
    probe: [1],
    turn: [10, 20],
    map: ["r", "beta"],
    kept: [0],
  });
});

test("code and an escaped dollar are left as they are", () => {
  const { screens, phrases } = parseLesson(`${START}\\$5 or \\$6, \`$a$ [b](set)\`\n${block("python", "## $c$")}`);
  assert.deepEqual([screens.length, phrases.length], [1, 0]);
  assert.match(screens[0].parts[0].html, /\$5 or \$6, <code>\$a\$ \[b\]\(set\)<\/code>.*## \$c\$/s);
});

test("prices stay text, and formulas that begin with a number stay formulas", () => {
  for (const [text, plain, formulas] of [
    ["A chair earns $5 and a table $6.", "A chair earns $5 and a table $6.", 0],
    ["From $5-$6, or R$ 25 e R$ 30.", "From $5-$6, or R$ 25 e R$ 30.", 0],
    ["At $5 each, $x$ chairs ($2x$ legs) earn $5x$.", "At $5 each, # chairs (# legs) earn #.", 3],
    ["It costs $5:\n\n$$2x$$", "It costs $5:\n#", 1],
    ["Go round $2\\pi R$ 3 times.", "Go round # 3 times.", 1],
    ["Both $2 + x$ and $ 3 y $, then $4 $.", "Both # and #, then #.", 3],
  ]) {
    const { html } = parseLesson(START + text).screens[0].parts[0];
    const shown = html.replace(/<math.*?<\/math>/gs, "#").replace(/<[^>]+>/g, "");
    assert.deepEqual([shown.trim(), html.split("<math").length - 1], [plain, formulas]);
  }
});

test("a task keeps its id while the prose changes, and loses it when the task does", () => {
  const id = (prose, check) =>
    tasksOf(parseLesson(`${START}${prose}\n${block("exercise", `check: ${check}`)}`).screens[0])[0].id;
  assert.equal(id("Try.", "x[0] > 1"), id("Try [this](<set r=2>).", "x[0] > 1"));
  assert.notEqual(id("Try.", "x[0] > 1"), id("Try.", "x[0] > 2"));
});
