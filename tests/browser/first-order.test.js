/** The first-order methods in the page: finding one by its textbook name, and the examples that show them. */

import assert from "node:assert/strict";
import { choose, PHONE, pageTest } from "./page.js";

const finished = (page) => page.evaluate(() => lab.run().then(() => lab.trace));

for (const [size, options] of Object.entries({ laptop: {}, phone: PHONE })) {
  pageTest(`on a ${size}, a method is found by another of its names`, options, async (page) => {
    await page.getByRole("button", { name: "Search the list" }).click();
    const box = page.getByRole("textbox", { name: "Search the list" });
    await box.fill("no such thing");
    await page.getByText("No method goes by that name.").waitFor();
    await box.fill("forward backward");
    await page.getByRole("button", { name: "Proximal gradient" }).waitFor();
    await box.press("Enter");
    const { method, status, x } = await finished(page);
    assert.deepEqual([method, status], ["proximal-gradient", "converged"]);
    assert.ok(x.every((coordinate) => Math.abs(coordinate - 1) < 1e-6));
  });
}

pageTest("ISTA's zero is exact", {}, async (page) => {
  await choose(page, "ista");
  const { x } = await finished(page);
  assert.equal(Math.abs(x[0]), 0);
  assert.ok(Math.abs(x[1] - 1.84) < 1e-6);
});

pageTest("Dykstra's variant goes on to the nearest common point", {}, async (page) => {
  await choose(page, "not-the-nearest");
  assert.ok(Math.abs((await finished(page)).x[0] - 1) < 1e-9);
  await page.getByLabel("Variant").selectOption("dykstra");
  assert.ok(Math.hypot(...(await finished(page)).x) < 1e-6);
});

pageTest("the proximal methods' λ is also given as the textbooks write it", {}, async (page) => {
  await choose(page, "soft-threshold");
  assert.match(await page.getByText("Parikh & Boyd").first().innerText(), /1\.25/);
});
