/** The view of the optimality conditions, and its companions. */

import assert from "node:assert/strict";
import { CORNER, choose, PHONE, pageTest, scene, touchDrag } from "./page.js";

const ALONE = `<prox-lab views="conditions" controls="none" start="0, 1">${CORNER.replaceAll("<", "&lt;")}</prox-lab>`;

/** Where a point of the plane is on the screen. */
async function place(page, [x, y]) {
  const box = await page.locator(".conditions canvas").boundingBox();
  const { window } = (await scene(page)).view;
  const unit = Math.max((window.x[1] - window.x[0]) / box.width, (window.y[1] - window.y[0]) / box.height);
  const middle = ([low, high]) => (low + high) / 2;
  return [
    box.x + box.width / 2 + (x - middle(window.x)) / unit,
    box.y + box.height / 2 - (y - middle(window.y)) / unit,
  ];
}

async function verdicts(page) {
  await page.evaluate(() => lab.draw());
  return page.locator(".checklist .mark").evaluateAll((marks) => marks.map((mark) => mark.ariaLabel));
}

pageTest("the conditions stand alone, and the probe snaps to a corner", { html: ALONE }, async (page) => {
  assert.equal(await page.locator("canvas").count(), 1);
  assert.equal(await page.locator("input[type=range], select, .timeline, .status").count(), 0);
  assert.deepEqual((await verdicts(page)).slice(0, 2), ["holds", "fails"]);
  const [from, to] = [await place(page, [0, 1]), await place(page, [1, 1])];
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(to[0] + 5, to[1] - 4, { steps: 3 });
  await page.mouse.up();
  assert.deepEqual((await scene(page)).view.probe, [1, 1]);
  assert.deepEqual(await verdicts(page), Array(7).fill("holds"));
  assert.match(await page.locator(".checklist [aria-live]").innerText(), /global minimum/);
});

pageTest("the keys reach the corner, and a point can be typed", { html: ALONE }, async (page) => {
  await page.locator("canvas").focus();
  for (let i = 0; i < 40 && (await verdicts(page))[1] !== "holds"; i++) await page.keyboard.press("ArrowRight");
  assert.deepEqual((await scene(page)).view.probe, [1, 1]);

  const box = page.getByLabel("The point to examine");
  await box.fill("1, 2, 3");
  await box.press("Enter");
  await page.getByText("Give one number for each of x, y.").waitFor();
  assert.equal(await box.inputValue(), "1, 2, 3");
  await box.fill("-2, 4");
  await box.press("Enter");
  assert.deepEqual((await verdicts(page)).slice(0, 3), ["holds", "holds", "fails"]);
});

pageTest("a finger drags the probe, and the whole checklist is in view", { html: ALONE, ...PHONE }, async (page) => {
  await touchDrag(page, await place(page, [0, 1]), await place(page, [1, 1]));
  assert.deepEqual(await verdicts(page), Array(7).fill("holds"));
  assert.ok(await page.locator(".checklist").evaluate((list) => list.scrollHeight <= list.clientHeight + 1));
});

pageTest("the dual view's menu chooses the set X", {}, async (page) => {
  await choose(page, "gap-over-a-set");
  const menu = page.getByLabel("The constraints that are not dualised");
  await menu.selectOption({ label: "Dualise all" });
  await page.evaluate(() => lab.draw());
  assert.equal((await scene(page)).view.kept, undefined);
  await menu.selectOption({ label: "Keep g₃ in X" });
  await page.evaluate(() => lab.draw());
  await menu.selectOption({ label: "Keep g₂ in X" });
  assert.deepEqual((await scene(page)).view.kept, [1, 2]);
});
