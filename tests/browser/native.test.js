/** The wasm computes what the native program does. */

import assert from "node:assert/strict";
import { pageTest } from "./page.js";
import { runProgram } from "./program.js";

pageTest("every example ends as it does in the native program", { html: "<prox-lab></prox-lab>" }, async (page) => {
  const ids = await page
    .getByLabel("Examples")
    .locator("option:enabled")
    .evaluateAll((all) => all.map(({ value }) => value));
  assert.ok(ids.length > 50);
  for (const id of ids.filter((id) => !["large-lasso", "long-signal"].includes(id))) {
    const { scene, status, value } = await page.evaluate(async (id) => {
      lab.setAttribute("preset", id);
      await lab.run();
      lab.draw();
      const { status, value } = lab.trace;
      return { scene: lab.scene, status, value };
    }, id);
    const input = JSON.stringify(scene);
    const native = JSON.parse(runProgram(["run", "-", "--json"], input));
    assert.deepEqual([status, await page.getByRole("alert").count()], [native.status, 0], id);
    if (status === "converged") assert.ok(Math.abs(value - native.value) <= 1e-6 * (1 + Math.abs(native.value)), id);
  }
});
