/** Problems in the notation of books, as the page shows them. */

import assert from "node:assert/strict";
import { PHONE, pageTest } from "./page.js";

const LP = "minimize c^T x\nsubject to Ax <= b, x >= 0\nlet c = [-3; -2]\nlet A = [1 2; 2 1]\nlet b = [4; 5]";

/** Waits until the element that `selector` finds has `text` in it, spaces aside. */
async function shows(page, selector, text) {
  const pattern = new RegExp([...text].map((c) => c.replace(/[^\p{L}\p{N}]/u, "\\$&")).join("\\s*"));
  await page.locator(selector).filter({ hasText: pattern }).first().waitFor({ timeout: 10_000 });
}

pageTest("the answer and the table use the user's names", {}, async (page) => {
  await page.locator("textarea").fill("minimize 2 pi r^2 + 2 pi r h subject to pi r^2 h = 1000, r >= 1, h >= 1");
  await shows(page, ".status", "r∗=5.419,h∗=10.84");
  await shows(page, ".problem .note", "Thevariablesarer,h");
  await page.evaluate(() => {
    const { scene } = window.lab;
    window.lab.scene = { ...scene, view: { ...scene.view, table: true } };
  });
  await shows(page, ".table thead", "krhvalue");
  await shows(page, ".table thead", "methodr");
});

pageTest("matrices stay as typed, and multipliers stand under their constraint", {}, async (page) => {
  await page.locator("textarea").fill(LP);
  await shows(page, ".statement .multipliers", "μ∗=(0.3333,1.333)");
  assert.equal(await page.locator(".statement .multipliers").count(), 2);
  assert.equal(await page.locator(".statement mtable").count(), 3);
});

pageTest("an unknown name is mended by a button, either way", {}, async (page) => {
  const editor = page.locator("textarea");
  await editor.fill("minimize 𝑥^2 +\n  (y - a)^2");
  await page.getByRole("button", { name: "Show the place" }).click();
  assert.equal(
    await editor.evaluate(({ value, selectionStart: from, selectionEnd: to }) => value.slice(from, to)),
    "a",
  );
  await page.getByRole("button", { name: "Make “a” a slider" }).click();
  await page.locator(".sliders input[type=range]").waitFor();
  assert.match(await editor.inputValue(), /\nlet a = 1$/);

  await editor.fill("minimize (x - a)^2 + a^2");
  await page.getByRole("button", { name: "Make “a” a variable" }).click();
  await page.locator(".refusal").waitFor({ state: "detached" });
  assert.match(await editor.inputValue(), /\nvariables x, a$/);
});

pageTest("a mismatch names its place and both shapes", {}, async (page) => {
  await page.locator("textarea").fill("minimize ||Ax - b||\nlet A = [1 2; 3 4]\nlet b = [1; 2; 3]");
  await shows(page, ".refusal", "Line1,column12");
  assert.match(await page.locator(".refusal").innerText(), /vector of 2 entries.*vector of 3 entries/);
});

pageTest("the editor grows with its text", PHONE, async (page) => {
  await page.locator("textarea").fill(`${LP}\nx1 <= 3\nx2 <= 3\nx1 + x2 <= 9`);
  await page.locator(".statement mtable").first().waitFor();
  assert.ok(await page.locator("textarea").evaluate((editor) => editor.scrollHeight <= editor.clientHeight + 1));
});

pageTest("examples from the reference are inserted, and build a problem", {}, async (page) => {
  await page.locator("textarea").fill("minimize");
  await page.locator(".syntax summary").click();
  for (const name of ["||Ax - b||^2", "||x||_1", "let A = [1 2; 3 4]", "let b = [1; 1]"]) {
    await page.getByRole("button", { name, exact: true }).click();
  }
  await page.locator(".refusal").waitFor({ state: "detached" });
  assert.equal(
    await page.locator("textarea").inputValue(),
    "minimize ||Ax - b||^2 + ||x||_1\nlet A = [1 2; 3 4]\nlet b = [1; 1]",
  );
});

pageTest("a slider that is a size changes the number of variables", {}, async (page) => {
  await page.locator("textarea").fill("minimize sum_{i=1}^n (x_i - i)^2\nlet n = 3");
  await shows(page, ".status", "(1,2,3)");
  await page.locator(".sliders input[type=text]").fill("4.2");
  await page.keyboard.press("Enter");
  await shows(page, ".status", "(1,2,3,4)");
});
