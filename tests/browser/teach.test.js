/** The gallery, comparisons, maps, languages and access. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { choose, PHONE, pageTest, pictures, press, scene, url } from "./page.js";

const AXE = readFileSync(new URL("../../node_modules/axe-core/axe.min.js", import.meta.url), "utf8");

async function audit(page, place) {
  await page.evaluate(`window.axe || ${AXE}`);
  const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"];
  const { violations } = await page.evaluate((tags) => axe.run({ runOnly: tags }), tags);
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${place}: ${id} ${nodes[0].target} ${nodes[0].failureSummary}`),
    [],
  );
}

pageTest(
  "only the language in use is downloaded, and an embed loads no lessons",
  { path: "embed.html" },
  async (page, requests) => {
    await page.getByText(/Converged/).waitFor();
    assert.ok(!requests.some((path) => /pt-BR|lesson|course|extras/.test(path)), String(requests));
    await page.evaluate(() => lab.setAttribute("lang", "pt-BR"));
    await page.getByText(/Convergiu/).waitFor();
    await page.getByRole("textbox", { name: "Problema" }).fill("minimizar (x");
    assert.match(await page.getByRole("alert").innerText(), /Linha 1.*nunca é fechado/);
    await page.goto(`${url}?lang=pt#lessons`);
    await page.getByRole("heading", { name: "Lições" }).waitFor();
    assert.ok(!requests.some((path) => path.includes("lessons-en")));
  },
);

pageTest(
  "two elements speak two languages",
  { html: '<prox-lab lang="pt-BR"></prox-lab><prox-lab></prox-lab>' },
  async (page) => {
    const messages = await page.evaluate(() =>
      Promise.all(
        [...document.querySelectorAll("prox-lab")].map((one) => one.run().then(() => one.trace.message.slice(0, 12))),
      ),
    );
    assert.deepEqual(messages, ["As condições", "The first-or"]);
  },
);

pageTest("up to four runs are pinned, as part of the scene", {}, async (page) => {
  await press(page, "Compare");
  await press(page, "Pin this run");
  await page.getByLabel("Method").selectOption("multipliers");
  await page.getByRole("button", { name: /^Smoothed penalty/ }).click();
  const { method, view } = await scene(page);
  assert.deepEqual([method, view.compare[0].method], ["smoothed-penalty", "multipliers"]);
  for (let i = 0; i < 3; i++) await press(page, "Pin this run");
  await page.locator(".pin:disabled").waitFor();
  await page.getByRole("textbox", { name: "Problem" }).fill("field (y, -x)");
  await page
    .getByRole("cell", { name: /does not fit/ })
    .first()
    .waitFor();
});

pageTest("a press on a map loads its run, and a drag turns the surface", {}, async (page) => {
  const after = async (preset, act) => {
    await choose(page, preset);
    const { x, y, width, height } = await page.locator("canvas").nth(1).boundingBox();
    await page.mouse.move(x + 0.8 * width, y + 0.2 * height);
    await page.mouse.down();
    await act?.(x + 0.4 * width, y + 0.2 * height);
    await page.mouse.up();
    return page.evaluate(() => lab.run().then(() => ({ ...lab.scene, trace: lab.trace })));
  };
  const feasible = await after("feasibility-map");
  assert.ok(feasible.options.beta > 2 && feasible.trace.steps.every(({ violation }) => violation === 0));
  assert.deepEqual((await after("basins")).trace.x.map(Math.round), [3, 2]);
  assert.ok((await after("barrier-wall", (x, y) => page.mouse.move(x, y, { steps: 4 }))).view.turn[0] < -15);
});

pageTest("the start moves by keys, each step is described, and a clicker steps when presenting", {}, async (page) => {
  const { start, view } = await scene(page);
  await page.locator("canvas").first().press("Shift+ArrowUp");
  assert.ok((await scene(page)).start[1] > start[1]);
  await page.keyboard.press("ArrowRight");
  await page
    .locator("[aria-live]", { hasText: new RegExp(`^Step ${view.step + 1} of \\d+; x = \\(`) })
    .waitFor({ state: "attached" });
  await press(page, "More");
  await press(page, "Present");
  await page.locator(".presenting canvas:focus").waitFor();
  await page.keyboard.press("PageDown");
  assert.equal((await scene(page)).view.step, view.step + 2);
});

for (const [colorScheme, options] of [
  ["light", {}],
  ["dark", PHONE],
]) {
  pageTest(`axe finds nothing in the ${colorScheme} theme`, { colorScheme, ...options }, async (page) => {
    await audit(page, "first screen");
    for (const [preset, button] of [
      ["jamming", "Promises"],
      ["sparse-truth", "Options"],
      ["ulloa-experiment", "Compare"],
      ["feasibility-map", "Table"],
    ]) {
      await choose(page, preset);
      await press(page, button);
      await pictures(page);
      await audit(page, preset);
    }
    for (const button of ["Data", "Share", "More"]) {
      await press(page, button);
      await page.getByRole("dialog").waitFor();
      if (button === "Data") await page.getByRole("textbox", { name: "Table" }).fill("a,b,c\n1,2,3\n4,5,7");
      await audit(page, button);
      await page.keyboard.press("Escape");
    }
    for (const hash of ["lessons", "lesson/smoothing/2", "lesson/smoothing/4"]) {
      await page.goto(`${url}#${hash}`);
      await page.locator("#learn h1").waitFor();
      await page
        .locator(".answers button")
        .last()
        .click({ timeout: 300 })
        .catch(() => {});
      await audit(page, hash);
    }
  });
}
