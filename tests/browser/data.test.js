/** Users' own tables, and large runs. */

import assert from "node:assert/strict";
import { pageTest, pictures, scene } from "./page.js";

const TABLE = "Houses\n\n<b>área</b>;age;price\n1,5;20;121\n2;-3,25;180\n3,125;7;260\n4;11;330\n";

pageTest("a file is shown as it was read, and becomes a LASSO", {}, async (page) => {
  await page.getByRole("button", { name: "Data" }).click();
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Pick a file" }).click();
  await (await chooser).setFiles({ name: "houses.csv", mimeType: "text/csv", buffer: Buffer.from(TABLE, "latin1") });
  await page.getByText(/separated by semicolons, with decimal commas/).waitFor();
  await page.getByRole("columnheader", { name: /<b>área<\/b>/ }).waitFor();
  await page.getByLabel("Response").selectOption({ label: "age" });
  await page.getByLabel("Scale").uncheck();
  await page.getByRole("button", { name: "Use this table" }).click();
  await page.getByText(/Converged/).waitFor();
  const { M, b, names, center, scale } = (await scene(page)).problem.lasso;
  assert.deepEqual(
    [M[2], b[1], names, center, scale],
    [[3.125, 260], -3.25, ["<b>área</b>", "price"], true, undefined],
  );
});

pageTest("a pasted column is a signal, and a faulty cell is named without losing the table", {}, async (page) => {
  await page.getByRole("textbox", { name: "Problem" }).evaluate((box) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text", "level\n1\n1.2\nNA\n5\n5.1");
    box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
  });
  await page.getByText(/Row 4, column 1/).waitFor();
  const box = page.getByRole("textbox", { name: "Table" });
  await box.fill((await box.inputValue()).replace("NA", "0.9"));
  await page.getByRole("button", { name: "Use this table" }).click();
  assert.equal((await scene(page)).problem.lasso.A, "differences");
});

pageTest("a drag along the path sets α, and turns coefficients to zero", {}, async (page) => {
  await page.getByLabel("Examples").selectOption("sparse-truth");
  await pictures(page);
  const box = await page.locator("canvas").nth(1).boundingBox();
  await page.mouse.click(box.x + box.width - 8, box.y + 60);
  assert.ok((await page.evaluate(() => lab.run().then(() => lab.trace.x))).every((x) => x === 0));
});

pageTest("a long run shows its progress, can be stopped, and its early steps are still there", {}, async (page) => {
  await page.getByLabel("Examples").selectOption("long-signal");
  await page.evaluate(() => (lab.scene = { ...lab.scene, view: { step: 3 } }));
  await page.getByText(/step 3 of [1-9]\d\d/).waitFor();
  await page.getByRole("button", { name: "Stop" }).click();
  await page.getByRole("button", { name: "Go on" }).waitFor();
  const count = await page.locator(".count").innerText();
  await page.waitForTimeout(200);
  assert.equal(await page.locator(".count").innerText(), count);
  assert.deepEqual(await page.evaluate(() => lab.trace.steps.map(({ x }) => x.length)), Array(4).fill(100000));
});
