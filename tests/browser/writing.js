/** Steps through the editor and through the sample homework, for the tests of both. */

import { readFileSync, renameSync } from "node:fs";
import { press, saved, url } from "./page.js";

export const textBox = (page) => page.getByRole("textbox", { name: /^(The lesson's text|O texto da lição)$/ });

export async function openEditor(page, address = url) {
  await page.goto(`${address}#write`);
  await textBox(page).waitFor();
}

export async function fromMenu(page, menu, item) {
  await page.locator("summary", { hasText: menu }).click();
  await page.getByRole("button", { name: item }).click();
}

/** What the editor says once its checks have ended. */
export async function review(page) {
  await page.locator(".review:not(.busy)").waitFor({ timeout: 120_000 });
  return {
    verdict: await page.locator(".review p").innerText(),
    faults: await page.locator(".review li").allInnerTexts(),
  };
}

/** The path of the download, which ends in the name that the page gave it. */
export async function download(page, item, ending, menu = "Download") {
  const path = await saved(page, () => fromMenu(page, menu, item));
  renameSync(path, path + ending);
  return path + ending;
}

export const sample = (name, language = "en") => readFileSync(`lessons/samples/${language}/${name}.md`, "utf8");

export async function answer(page, typed) {
  const box = page.getByRole("textbox", { name: "Your answer" }).last();
  await box.fill(typed);
  await press(page, "Check");
}

/** The sample homework's solution, worked by hand from the numbers that its text quotes. */
export async function solvedByHand(page) {
  await page.getByText("as near as you can").waitFor();
  const [a, b, c] = (await page.locator("article .prose").first().textContent()).match(/[\d.]+\d|\d/g).map(Number);
  const multiplier = a + b - c;
  return { numbers: [a, b, c], multiplier, x: [a - multiplier / 2, b - multiplier / 2] };
}
