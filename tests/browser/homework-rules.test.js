/** Drawing numbers, reading answers and packing progress, without a browser. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { isClose, readNumbers, readTolerance } from "../../www/lessons/homework/numbers.ts";
import { fromSuspendData, MOST_TASKS, toSuspendData } from "../../www/lessons/homework/suspend-data.ts";
import { variantOf } from "../../www/lessons/homework/variant.ts";

const FENCE = "```";
const lesson = (block, rest = "", problem = "min x^2") =>
  `# T\n${FENCE}homework\n${block}\n${FENCE}\n## S\n${FENCE}scene\n${problem}\n---\n${FENCE}\n${rest}`;
const drawn = (block, student) => ({ ...variantOf(lesson(block), student).homework.values });
const students = Array.from({ length: 1200 }, (_, i) => `RA${240000 + i}`);

test("an id always draws the same numbers", () => {
  const block = "a = 1 to 1000\nb = one of 2, 3, 5\nc = -1.00 to 1";
  assert.deepEqual(drawn(block, "ra123456"), { a: 295, b: 3, c: 0.54 });
  assert.deepEqual(drawn(block, " RA 123456 "), drawn(block, "ra123456"));
  assert.deepEqual(drawn("c\t=  −1,00 to 1,0 by 0,01", "ra123456"), { c: 0.54 });
  assert.equal(drawn(`z = 1 to 9\n${block}`, "ra123456").a, drawn(block, "ra123456").a);
});

test("ids in a row draw every pair of values about equally often", () => {
  const counts = new Map();
  for (const student of students) {
    const pair = Object.values(drawn("a = -0.1 to 0.2\nb = one of 2, 3, 5", student)).join();
    counts.set(pair, (counts.get(pair) ?? 0) + 1);
  }
  const pairs = [-0.1, 0, 0.1, 0.2].flatMap((a) => [2, 3, 5].map((b) => `${a},${b}`));
  assert.deepEqual([...counts.keys()].sort(), pairs.sort());
  const chiSquared = [...counts.values()].reduce((sum, count) => sum + (count - 100) ** 2 / 100, 0);
  // The 0.1% point for 11 degrees of freedom.
  assert.ok(chiSquared < 31.3, String(chiSquared));
});

test("a draw meets its requirements, and may depend on earlier lines", () => {
  for (const student of students.slice(0, 100)) {
    const { a, b, sum } = drawn("a = 1 to 8\nb = a + 1 to 9 # above a\nsum = a + b\nrequire: sum % 3 === 0", student);
    assert.ok(a < b && b <= 9 && sum === a + b && sum % 3 === 0);
  }
});

test("the numbers go into each let, and wherever the text quotes them", () => {
  const block = "a = one of -2\nβ = 0.1 + 0.2\nv = one of [1, 2]";
  const problem = "let a = 7 in [-9, 9]\nlet aa = 7\nβ = 1/2\nlet v = 0\nmin (x - {{a}})^2 + {{a}}^2 where g = 2a";
  const text = "Take {{a}}, {{β}} and ({{v}}): 3{{a}} is {{3 * a}}. $\\frac{{\\mu}}{2}$";
  const { screens, mistakes } = variantOf(lesson(block, text, problem), "1");
  assert.deepEqual(mistakes, []);
  const expected = "let a = -2 in [-9, 9]\nlet aa = 7\nβ = 0.3\nlet v = [1, 2]\nmin (x - (-2))^2 + (-2)^2 where g = 2a";
  assert.equal(screens[0].figure.scene.problem, expected);
  assert.match(screens[0].parts[0].html, /Take -2, 0.3 and \(1, 2\): 3\(-2\) is -6\. <math/);
  const problemWith = (text) => variantOf(lesson(block, "", text), "1").screens[0].figure.scene.problem;
  assert.equal(
    problemWith("let v = [0 0] in [1, 3]\nmin x^2 s.t. x + a = 1 where a = 4"),
    "let v = [1, 2] in [1, 3]\nmin x^2 s.t. x + a = 1 where a = -2",
  );
  const { constants, unused } = variantOf(lesson(block, "{{β}}", "let a = 1\nmin x^2"), "1").homework;
  assert.deepEqual([constants, unused.map(({ name }) => name)], [{ a: -2 }, ["v"]]);
  assert.match(variantOf(lesson(block, "", "let a = sqrt(2)\nmin x^2"), "1").mistakes[0].message, /plain number/);
  const saved = JSON.stringify({ problem: "min (x - a)^2\nlet a = 7" });
  assert.equal(variantOf(lesson(block, "", saved), "1").screens[0].figure.scene.problem, "min (x - a)^2\nlet a = -2");
});

test("a translation has its original's numbers and marks, and other lessons keep their double braces", () => {
  const question = (fields) => `{{a}}\n${FENCE}question\nask: ?\n${fields}${FENCE}`;
  const original = lesson("a = 1 to 1000", question("answer: {{a}}\nmarks: 3\n"));
  const translated = variantOf(`# T\n## S\n${question("")}`, "7", { original });
  const [ours, theirs] = [translated, variantOf(original, "7")].map(({ screens }) => screens[0].parts);
  assert.deepEqual([translated.mistakes, ours[0], ours[1].id, ours[1].marks], [[], theirs[0], theirs[1].id, 3]);
  const plain = variantOf(`# T\n## S\n${FENCE}scene\nmin x^2\n---\n${FENCE}\n{{a}}`, "1");
  assert.match(plain.screens[0].parts[0].html, /\{\{a\}\}/);
});

test("a mistake in homework has its line", () => {
  const cases = [
    ["a = 5 to 1", "", 3, /smaller number/],
    ["a = 1 to 5 by 0", "", 3, /positive step/],
    ["a = 1 to 5\nrequire: a > 9", "", 4, /None of 1000/],
    ["a = 1 to 5\na = 2", "", 4, /twice/],
    ["a between 1 and 5", "{{a}}", 3, /Write a line/],
    ["pass: most", "", 3, /percentage/],
    ["a = Array(1e6).fill(0).length\nrequire: a < 0", "", 3, /too much work/],
    ["a = 1 to 5", "\n{{b}}", 11, /“b”/],
    ["a = 0", "{{1 / a}}", 10, /no number/],
    ["", `${FENCE}question\nask: ?\nanswer: x\ntolerance: -1\n${FENCE}`, 13, /tolerance/],
    ["", `${FENCE}question\nask: ?\nanswer: x\nmarks: all\n${FENCE}`, 13, /Marks/],
  ];
  for (const [block, rest, line, message] of cases) {
    const { mistakes } = variantOf(lesson(block, rest), "1");
    assert.deepEqual(
      mistakes.map((mistake) => [mistake.line, message.test(mistake.message)]),
      [[line, true]],
      block + rest,
    );
  }
});

test("answers are read as students type them", () => {
  const halves = [
    "2.5",
    " 2,5 ",
    "+5/2",
    "5 / 2",
    "2 1/2",
    "2½",
    "25e-1",
    "0,25E1",
    "7,5/3",
    "x = 2.5",
    "(2,5)",
    "25 × 10^-1",
    "25·10⁻¹",
  ];
  for (const typed of halves) assert.deepEqual(readNumbers(typed, 1), [2.5], typed);
  for (const typed of ["−1.5", "- 3/2", "3/-2", "-1 1/2", "-3sqrt(4)/4", "-3/√4"])
    assert.deepEqual(readNumbers(typed, 1), [-1.5], typed);
  const points = [
    "(1.5, -2)",
    "1,5; -2",
    "1,5, -2,0",
    "[3/2 -2]",
    "1.5,-2",
    "x = 1,5, y = −2",
    "( 1 1/2 ; - 2 )",
    "x1=1.5,x2=-2",
  ];
  for (const typed of points) assert.deepEqual(readNumbers(typed, 2), [1.5, -2], typed);
  assert.deepEqual(readNumbers("(1,2)", 2), [1, 2]);
  for (const typed of ["", "-", "two", "1/0", "1/2/3", "1.000,5", "1 2", "1; 2", "2x", "1e999", "3 - 1"])
    assert.equal(readNumbers(typed, 1), undefined, typed);
  for (const typed of ["1.5", "1,5,2", "1; 2; 3", "1;"]) assert.equal(readNumbers(typed, 2), undefined, typed);
});

test("a tolerance holds each coordinate, whatever its scale", () => {
  const passes = (given, right, tolerance) => isClose(given, right, readTolerance(tolerance));
  assert.ok(passes([1.01], [1], "0,01") && !passes([1.011], [1], "0.01"));
  assert.ok(passes([1.009e6, 0.001], [1e6, 0.001], "1%") && !passes([1e6, 0.002], [1e6, 0.001], "1%"));
  assert.ok(passes([0], [3e-9], "1%") && !passes([0], [0.001], "1%") && !passes([0.01], [3e-9], "1%"));
});

test("suspend_data keeps every mark within 4,096 characters, and as much else as fits", () => {
  const progress = (count, answer) => {
    const answers = Array.from({ length: count }, (_, i) => [(36 ** 6 + i).toString(36), answer(i)]);
    return { version: 1, screen: 999, answers: Object.fromEntries(answers), figures: { a: { problem: "min β x^2" } } };
  };
  const small = progress(5, (i) => ({ right: false, gaveUp: true, tries: i + 1, given: `<"−${i}">` }));
  assert.deepEqual(fromSuspendData(toSuspendData(small)), small);
  const large = progress(MOST_TASKS, (i) => ({
    right: i % 3 === 0,
    tries: 99,
    given: i === 7 ? "5/2" : "½".repeat(300),
  }));
  const data = toSuspendData(large);
  assert.ok(data.length <= 4096 && /^[ -~]*$/.test(data));
  const marks = ({ answers }) => Object.entries(answers).map(([id, { right, tries }]) => [id, right, tries]);
  assert.deepEqual(marks(fromSuspendData(data)), marks(large));
  assert.equal(Object.values(fromSuspendData(data).answers)[7].given, "5/2");
  for (const damaged of ["", data.slice(0, 255), "[2,1,[]]", "[1,1,7]"])
    assert.equal(fromSuspendData(damaged), undefined);
});
