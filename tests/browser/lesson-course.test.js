/** The app's course, as a student works through it. */

import assert from "node:assert/strict";
import { readCourse } from "../../scripts/build/lessons.ts";
import { changesBetween } from "../../www/lessons/format/facts.ts";
import { tasksOf } from "../../www/lessons/format/lesson.ts";
import { parseLesson } from "../../www/lessons/format/parse.ts";
import { facts } from "./lesson-facts.js";
import { PHONE, pageTest, press, url } from "./page.js";

const control = (page, name) =>
  page.locator(`#learn [data-option=${name}]`).locator("select, input[type=text]").first();
const follow = (page, name) => page.getByRole("link", { name, exact: true }).click();
const atScreen = (page, id, number) =>
  page.waitForFunction(
    ([id, number]) => {
      const lesson = document.querySelector("prox-lesson");
      return lesson?.progress && lesson.links.screen(lesson.screen) === `#lesson/${id}/${number}`;
    },
    [id, number],
  );

async function type(page, name, text) {
  await control(page, name).fill(text);
  await control(page, name).press("Enter");
}

/** Sets the figure to the exercise's solution, with each number typed as `written` gives it. */
async function solve(page, { figure, solution }, written) {
  const changes = changesBetween(await facts(figure.scene), await facts(solution.scene));
  for (const [name, value] of changes) {
    if (typeof value === "string") await control(page, name).selectOption(value);
    else if (name !== "start") await type(page, name, written(value));
  }
  // A point is dragged in the picture, and has no box.
  const dragged = ({ start, view }) => JSON.stringify([start, view?.probe]);
  if (dragged(figure.scene) !== dragged(solution.scene))
    await page.locator("prox-lesson").evaluate((lesson, scene) => (lesson.figure.scene = scene), solution.scene);
}

for (const [language, options, written] of [
  ["en", { viewport: { width: 1366, height: 768 } }, (value) => `${2 * value}/2`],
  ["pt-BR", { ...PHONE, deviceScaleFactor: 1 }, (value) => String(value).replace(".", ",")],
]) {
  pageTest(
    `${language}: a student can work through every lesson, typing ${written(2.5)} for 2.5`,
    { path: "#lessons", locale: language, ...options },
    async (page) => {
      const course = readCourse(language);
      await page.locator(".lessons a").first().click();
      for (const source of course) {
        for (const [i, screen] of parseLesson(source.text, source).screens.entries()) {
          await atScreen(page, source.id, i + 1);
          for (const task of tasksOf(screen)) {
            if (task.kind === "predict") await page.locator(".prediction button").nth(task.right).click();
            if (task.kind !== "exercise") continue;
            await page.locator(".exercise .primary").click();
            await page.locator("p.wrong").waitFor();
            await solve(page, task, written);
            await page.locator(".exercise .primary").click();
            await page.locator("p.right").waitFor();
          }
          for (const phrase of await page.locator("[data-scene]").all()) await phrase.click();
          const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
          assert.deepEqual([await page.getByRole("alert").count(), overflow], [0, 0], source.id);
          await page.locator(".turn .primary").click();
        }
      }
      await page.locator("nav a[href='#lessons']").click();
      await page.locator(".lessons").waitFor();
      assert.equal(await page.locator(".lessons .done").count(), course.length);
    },
  );
}

pageTest(
  "a verdict goes when the figure changes, and only what is named may change",
  { path: "#lesson/multipliers/4" },
  async (page) => {
    await type(page, "r", "0,08");
    assert.equal(await page.locator("#learn [data-option]").count(), 1);
    await press(page, "Check my figure");
    await page.getByText("That is it.").waitFor();
    await press(page, "Step forward");
    assert.equal(await page.getByText("That is it.").count(), 1);
    await page.locator("#learn canvas").first().press("Shift+ArrowUp");
    await page.getByText("You solved this with r=0.08.").waitFor();
    assert.equal(await page.getByText("That is it.").count(), 0);
    await press(page, "Check my figure");
    await page.getByText(/must stay as it was: the start/).waitFor();
    await press(page, "Restore the figure");
    await type(page, "r", "2/25");
    await press(page, "Check my figure");
    await page.getByText("That is it.").waitFor();
  },
);

for (const isDenied of [false, true]) {
  pageTest(`progress is kept${isDenied ? " where storage is denied" : ""}`, { path: null }, async (page) => {
    const deny = () =>
      Object.defineProperty(window, "localStorage", {
        get() {
          throw new DOMException("Denied", "SecurityError");
        },
      });
    if (isDenied) await page.addInitScript(deny);
    await page.goto(`${url}#lesson/exact-penalty/2`);
    await press(page, "Inside, pushed off the fence");
    await follow(page, "Next");
    await atScreen(page, "exact-penalty", 3);
    await follow(page, "Next");
    await atScreen(page, "exact-penalty", 4);
    await type(page, "beta", "2,6");
    await press(page, "Open this figure in the lab");
    await page.waitForFunction(() => !document.querySelector("main > prox-lab").hidden);
    await page.goBack();
    if (!isDenied) await page.reload();
    await atScreen(page, "exact-penalty", 4);
    await follow(page, "Lessons");
    await page.getByText("1 of 2 tasks done").waitFor();
    await follow(page, "Continue: Why penalise");
    await press(page, "Check my figure");
    await page.getByText("That is it.").waitFor();
    await press(page, "Restore");
    await page.waitForFunction(() => document.querySelector("prox-lesson").figure.scene.options.beta === 1);
    await press(page, "Português");
    await page.getByText("Você resolveu com beta=2.6.").waitFor();
    await follow(page, "Lições");
    await page.locator(".lessons a:has(.done)").click();
    await follow(page, "Continuar na tela 4");
    await atScreen(page, "exact-penalty", 4);
    await page.evaluate(() => location.assign("#lesson/exact-penalty/2"));
    await page.locator("button.wrong", { hasText: "Dentro" }).waitFor();
    await page.getByText("Apagar minhas respostas").click();
    await press(page, "Sim, apagar todas desta lição");
    assert.equal(await page.locator("button.wrong").count(), 0);
  });
}

pageTest("Next comes straight after the text", { path: "#lesson/exact-penalty" }, async (page) => {
  await page.locator("[data-scene]").last().focus();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.locator("h2:focus", { hasText: "How steep" }).waitFor();
});

pageTest("every released lesson keeps its address", { path: "#lessons" }, async (page) => {
  await page.locator(".lessons").waitFor();
  const addresses = await page.locator(".lessons a").evaluateAll((links) => links.map(({ hash }) => hash));
  const released =
    `exact-penalty smoothing barriers multipliers sliding dual minimax line-searches proximal-point inexact
    interior-distances splitting`.split(/\s+/);
  assert.deepEqual(
    released.filter((id) => !addresses.includes(`#lesson/${id}`)),
    [],
  );
});
