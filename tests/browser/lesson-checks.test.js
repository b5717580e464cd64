/** What the editor finds in a lesson and writes into it, on real runs. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { sceneFromAttributes } from "../../target/web/proxlab.js";
import { translator } from "../../www/i18n/language.ts";
import { checkLesson } from "../../www/lessons/checks.ts";
import { sceneBlock } from "../../www/lessons/editor/scene-block.ts";
import { tryStudents } from "../../www/lessons/homework/trial.ts";
import { variantOf } from "../../www/lessons/homework/variant.ts";
import { facts } from "./lesson-facts.js";

const t = translator("en");
const block = (kind, text) => `\`\`\`${kind}\n${text}\n\`\`\`\n`;

async function mistakesIn(rest, problem = "min (x - 2)^2 s.t. 3x <= 1") {
  const text = `# T\n## S\n${block("scene", `${problem}\n---\nmethod=multipliers`)}${rest}`;
  return (await checkLesson(variantOf(text, "1"), facts, t))
    .map(({ line, message }) => `${line} ${message}`)
    .join("\n");
}

test("a claim is held to the digits that it shows", async () => {
  for (const shown of ["0.33", "0,333", "0", "1/3", "3.3e-1", "$0.3$", "0.3333333333"])
    assert.equal(await mistakesIn(`[${shown}](<is x[0]>)`), "", shown);
  for (const shown of ["0.34", "0.330", "1/4", "3.4e-1", "small", "−0.33"])
    assert.match(await mistakesIn(`[${shown}](<is x[0]>)`), /^8 .*the run gives 0\.333/, shown);
  assert.match(await mistakesIn("[1](<is steps[999].value>)"), /^8 “value” is asked/);
});

test("a task that cannot be done is a mistake", async () => {
  const exercise = (fields) => mistakesIn(block("exercise", fields));
  assert.match(await exercise("change: r\ncheck: options.mu > 1\nsolution: mu=2"), /^11 The solution changes mu/);
  assert.match(await exercise("change: r, rr\ncheck: options.r > 8\nsolution: r=9"), /^8 “rr” is no option/);
  assert.match(await exercise("check: option.r > 8\nsolution: r=9"), /^9 .*“option”/);
  assert.match(await exercise("check: options.r > 8\nsolution: r=-9"), /^10 /);
  const question = (answer, problem) => mistakesIn(block("question", `ask: ?\nanswer: ${answer}`), problem);
  assert.match(await question("status"), /^10 .*neither a number/);
  assert.match(await question("x", "min x s.t. x <= 1"), /^10 .*“unbounded”/);
  assert.match(await question("x", "max x + y s.t. x + y <= 1, x >= 0, y >= 0"), /^10 .*not unique/);
  assert.equal(await question("value", "max x + y s.t. x + y <= 1, x >= 0, y >= 0"), "");
  assert.equal(await question("multipliers", "min (x - 1)^2 + y^2 s.t. x <= 1"), "");
});

test("the manual's homework is sound for every student", async () => {
  const [, text] = readFileSync("docs/homework.md", "utf8").match(/````markdown\n(.*?)````/s);
  let last;
  for await (last of tryStudents((student) => variantOf(text, student), facts, t, 20));
  assert.deepEqual([last.findings, last.different > 5], [[], true]);
});

test("every example, written as a scene block, is read back as it was", () => {
  const scenes = JSON.parse(readFileSync("tests/format-1/examples.json", "utf8")).map((id) =>
    JSON.parse(sceneFromAttributes(id)),
  );
  const withPath = {
    problem: "min x^2",
    method: "gradient",
    options: { step: 0.5 },
    paths: [{ name: "a b", x: [[1]] }],
  };
  const meaning = ({ version: _, problem, options = {}, view: { window, ...view } = {}, ...others }) => ({
    ...others,
    problem: problem.trim?.() ?? problem,
    options: Object.entries(options).map((entry) => entry.join().replaceAll(" ", "")),
    view,
  });
  for (const scene of [...scenes, withPath]) {
    const { screens, mistakes } = variantOf(`# T\n## S\n${sceneBlock({ scene })}`, "1");
    const read = screens[0].figure.scene;
    assert.deepEqual([mistakes, meaning(read)], [[], meaning(scene)]);
    const [low, high] = scene.view?.window?.x ?? [];
    if (low !== undefined) assert.ok(Math.abs(read.view.window.x[0] - low) <= 1e-3 * (high - low));
  }
});
