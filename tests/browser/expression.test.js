/** The interpreter of a lesson's expressions, against JavaScript itself. */

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { ExpressionError } from "../../www/lessons/expression/error.ts";
import { evaluate } from "../../www/lessons/expression/evaluate.ts";

function frozen(value) {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

function factsWith(count) {
  const steps = Array.from({ length: count }, (_, k) => ({
    k,
    x: [1 + 2 ** -k, 2 - 3 ** -k],
    value: 4 + Math.cos(k) / (k + 1),
    violation: 0.5 ** k,
    reference: 9 - k,
    parameters: { r: 0.1 ** k, beta: k, t: 0.5 },
    evaluations: { function: 3 * k },
    ...(k > 0 && { multipliers: [2 - 1 / k, 0], inner_iterations: k % 3 }),
  }));
  const options = { r: 0.25, beta: 2, mu: "0", kind: "log" };
  const scene = { problem: "let a = 2.5\nminimize abs(x - a) + y^2\nsubject to x <= 1", options, start: [0, 0] };
  const ending = { status: "converged", x: [1, 2], value: 4, multipliers: [2, 0], weights: undefined };
  return frozen({ scene, options, steps, step: steps[1], last: steps.at(-1), ...ending });
}

const FACTS = factsWith(12);

/** The value, or "throws". JavaScript gets a copy of the facts, since its `sort` changes them. */
function outcomes(source) {
  const attempt = (act) => {
    try {
      return act();
    } catch {
      return "throws";
    }
  };
  const native = () => new Function(...Object.keys(FACTS), `return (${source}\n)`);
  return [attempt(() => evaluate(source, FACTS)), attempt(() => native()(...Object.values(structuredClone(FACTS))))];
}

const lines = (name) =>
  readFileSync(`tests/cases/${name}`, "utf8")
    .split("\n")
    .filter((line) => line && !line.startsWith("#"));

test("what a lecturer would write has JavaScript's value", () => {
  for (const source of lines("expressions.txt")) {
    const [, native] = outcomes(source);
    assert.notEqual(native, "throws", source);
    assert.deepEqual(evaluate(source, FACTS), native, source);
  }
});

test("so has every expression of the course", () => {
  const texts = readdirSync("lessons/en").map((name) => readFileSync(`lessons/en/${name}`, "utf8"));
  const found = [...texts.join("\n").matchAll(/\(<is (.*?)>\)|^check:(.*)$/gm)];
  assert.ok(found.length > 100);
  for (const [, claim, check] of found) assert.deepEqual(...outcomes(claim ?? check), claim ?? check);
});

test("so have random mixtures of operators", () => {
  let state = 1;
  const pick = (choices) => {
    state = (state * 48271) % 2147483647;
    return choices[state % choices.length];
  };
  const leaves = ["0", "2", ".5", "1e-3", '"3"', '""', "null", "undefined", "true", "x", "x[1]", "weights?.[0]", "NaN"];
  const signs = "+ - * / % ** < <= > >= == != === !== && || & | ^ << >> >>>".split(" ");
  const make = (depth) => {
    if (depth === 0) return pick(leaves);
    const part = () => make(pick([0, depth - 1, depth - 1]));
    const binary = () => `${part()} ${pick(signs)} ${part()}`;
    return pick([
      binary,
      binary,
      binary,
      () => `${pick(["-", "+", "!", "~", "typeof"])} ${part()}`,
      () => `(${part()})`,
      () => `((${part()}) ?? (${part()}))`,
      () => `${part()} ? ${part()} : ${part()}`,
      () => `((v) => ${part()})(${part()})`,
      () => `[${part()}, ...x].at(${part()})`,
    ])();
  };
  for (let i = 0; i < 4000; i++) {
    const source = make(4);
    assert.deepEqual(...outcomes(source), source);
  }
});

function assertRefused(source, message) {
  const isExpected = (thrown) => thrown instanceof ExpressionError && message.test(thrown.message);
  assert.throws(() => evaluate(source, FACTS), isExpected, source);
}

test("a mistake is named, and never guessed at", () => {
  assertRefused("Math.abs(2 x)", /from “x\)” on/);
  assertRefused("last.k <", /ends too soon/);
  assertRefused("status = 'converged'", /===/);
  assertRefused("x[0] > 1, x[1] > 1", /&&/);
  assertRefused("-2 ** 2", /parentheses/);
  assertRefused("stesp.length", /“stesp”, which is not defined/);
  assertRefused("steps[99].x", /“x” is asked/);
  assertRefused("Math.norm(x)", /“norm” is not a function/);
  assertRefused("(() => { for (;;); })()", /“for”/);
  assertRefused("x.map((v) => ++v)", /“\+\+”/);
  assertRefused(" ", /missing/);
  assertRefused(`${"(".repeat(5000)}1`, /at most 2000/);
});

test("nothing leads out to the page, or changes the facts", () => {
  for (const name of ["globalThis", "window", "document", "Function", "eval", "fetch", "Reflect", "process"])
    assertRefused(name, /not defined/);
  const holders = ["x", "step", "status", "value", "Math", "Number", "Array", "Math.abs", "x.map", "(() => 1)", "/a/"];
  for (const holder of [...holders, "new Set(x)"]) {
    for (const name of ["constructor", "__proto__", "__lookupGetter__"]) {
      assertRefused(`${holder}.${name}`, /cannot be used/);
      assertRefused(`${holder}[["${name}"]]`, /cannot be used/);
      assertRefused(`(({ ${name}: found }) => found)(${holder})`, /cannot be used/);
    }
  }
  for (const source of [
    "this",
    "new Function('1')",
    "x.push(1)",
    "x.splice(0)",
    "Array.from.prototype",
    "x.at.bind(1)",
  ])
    assertRefused(source, /cannot be used/);
  for (const source of ["Math.random()", "Object.assign(step, {})", "Object.getPrototypeOf(x)"])
    assertRefused(source, /not a function/);
  assert.deepEqual(
    evaluate("[x.reverse(), x.sort((a, b) => b - a), x.fill(0), x].join(' ')", FACTS),
    "2,1 2,1 0,0 1,2",
  );
});

test("work and memory are bounded", () => {
  const doubled = (first, twice) => `Array(60).fill(0).reduce((a) => ${twice}, ${first})`;
  const shared = doubled("[1]", "[a, a]");
  const endless = [
    "((f) => f(f))((f) => f(f))",
    "((f) => f(f, 60))((f, n) => (n ? f(f, n - 1) + f(f, n - 1) : 1))",
    "Array(1e9).fill(0)",
    "Array.from({ length: '1e9' })",
    "Array(1e6).fill(0).map(() => () => 1)",
    "'ab'.repeat(2e8)",
    "''.padEnd(4e8)",
    "Array(1e5).join('a'.repeat(1e3))",
    "Array(1e4).fill(Array(1e4).fill(0)).flatMap((a) => a)",
    "'a'.repeat(1e4).replaceAll('a', `$'`)",
    "/a*a*a*a*a*a*b/.test('a'.repeat(300))",
    "'a'.repeat(300).match('a*a*a*a*a*a*b')",
    ...["a + a", "a.concat(a)", "[...a, ...a]"].map((twice) => doubled("[1]", twice)),
    ...["+$", "$ == 1", "$.flat(99)", "JSON.stringify($)", "Math.abs($)", "x[$]", "x.at($)", "$.sort()"].map((use) =>
      use.replace("$", shared),
    ),
  ];
  for (const source of endless) assertRefused(source, /too much work/);
  assertRefused("/(a+)+b/.test(status)", /cannot be used/);
  assertRefused("[{ toString: () => 'a' }].join()", /function stands/);
});

test("a long run is within the bound", () => {
  const worst =
    "steps.every((s, k) => s.value <= Math.max(...steps.slice(Math.max(0, k - 5), k + 1).map((p) => p.value)))";
  assert.equal(evaluate(worst, factsWith(10_000)), true);
});
