/** The menu of layers and level lines, and the attribute `hide`. */

import assert from "node:assert/strict";
import { pageTest, pictures, scene } from "./page.js";

const statusOf = (page) => page.locator(".status").innerText();

pageTest("the menu hides a layer and chooses level lines", {}, async (page) => {
  await page.locator(".layers summary").click();
  const [whole] = await pictures(page);
  await page.getByLabel("Arrows").uncheck();
  assert.deepEqual((await scene(page)).view.hide, ["arrows"]);
  assert.notEqual((await pictures(page))[0], whole);
  await page.getByLabel("Arrows").check();
  assert.equal((await scene(page)).view.hide, undefined);

  await page.getByRole("combobox", { name: "Level lines" }).selectOption("equal");
  assert.equal((await scene(page)).view.level_lines, "equal");
  const values = page.getByLabel("Chosen values");
  await values.fill("4.5, five");
  await values.press("Enter");
  assert.match(await page.locator(".layers .refusal").innerText(), /“4.5, five” does not give level lines/);
  assert.equal(await values.inputValue(), "4.5, five");
  await values.fill("4.5, 5, 6");
  await values.press("Enter");
  assert.deepEqual((await scene(page)).view.level_lines, [4.5, 5, 6]);
  await values.press("Escape");
  assert.equal(await values.isVisible(), false);
});

pageTest(
  "the attribute hides the solution in every scene, until it is removed",
  { html: `<prox-lab preset="corner" hide="solution"></prox-lab>` },
  async (page) => {
    await page.evaluate(() => {
      lab.scene = { problem: "minimize (x - 7)^2 + y^2 subject to y >= 3" };
    });
    await pictures(page);
    assert.match(await statusOf(page), /^Converged in \w+ steps?\.\s*$/);
    assert.equal(await page.locator(".layers").getByLabel("Solution").count(), 0);
    await page.evaluate(() => lab.removeAttribute("hide"));
    await page.locator(".status").getByText("(7, 3)").waitFor();
  },
);
