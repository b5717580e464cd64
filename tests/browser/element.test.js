/** The attributes, properties, methods and events of `<prox-lab>`. */

import assert from "node:assert/strict";
import { CORNER, pageTest, pictures, press, scene } from "./page.js";

const html = `<prox-lab problem="${CORNER}" method="smoothed-penalty" start="0, 0.5" options="r=1 beta=1"></prox-lab>`;

pageTest("steps forward and back, and reports each move", { html }, async (page) => {
  const seen = await page.evaluate(async () => {
    const steps = [];
    document.addEventListener("proxlab-step", (event) => steps.push(event.detail.step));
    lab.step();
    const first = lab.trace;
    lab.step();
    lab.back();
    lab.reset();
    lab.back();
    await lab.run();
    lab.step();
    return { steps, first, last: lab.trace };
  });
  assert.equal(seen.first.steps.length, 2);
  assert.ok(Math.abs(seen.first.steps[1].x[0] - 1.11400250943) < 1e-9);
  assert.deepEqual(seen.first.steps[1].parameters, { r: 1, beta: 1 });
  assert.equal(seen.last.status, "converged");
  assert.deepEqual(seen.steps, [1, 2, 1, 0, seen.last.steps.length - 1]);
});

pageTest("an option solves again and keeps the step on view", { html }, async (page) => {
  await page.evaluate(() => [lab.step(), lab.step()]);
  const before = await pictures(page);
  await page.evaluate(() => lab.setOption("r", 0.25));
  const after = await pictures(page);
  assert.ok(before.every((picture, i) => picture !== after[i]));
  assert.equal(await page.evaluate(() => lab.trace.steps.at(-1).parameters.r), 0.125);
});

pageTest(
  "the scene determines the picture",
  { html: `${html}<prox-lab preset="equality"></prox-lab>` },
  async (page) => {
    await page.evaluate(() => [lab.setOption("theta", "zang-2"), lab.step(), lab.setOption("beta", 3)]);
    const first = await pictures(page);
    await page.evaluate(async () => {
      const saved = JSON.parse(JSON.stringify(lab.scene));
      window.lab = document.querySelectorAll("prox-lab")[1];
      lab.scene = saved;
    });
    assert.deepEqual(await pictures(page), first);
  },
);

pageTest("refused input raises an event and changes nothing", { html }, async (page) => {
  const before = await scene(page);
  const messages = await page.evaluate(() => {
    const messages = [];
    lab.addEventListener("proxlab-error", (event) => messages.push(event.detail.message));
    lab.setOption("r", Number.NaN);
    lab.setOption("rho", 1);
    lab.scene = { version: 7, problem: "min x" };
    lab.setAttribute("start", "1, 2, 3");
    return messages;
  });
  for (const [i, cause] of [/“NaN”/, /no option “rho”/, /version 7/, /3 entries/].entries())
    assert.match(messages[i], cause);
  assert.deepEqual(await scene(page), before);
});

pageTest(
  "attributes can change, and the text content is a problem",
  { html: "<prox-lab>max 4x - x^2</prox-lab>" },
  async (page) => {
    assert.equal(await page.evaluate(() => lab.run().then(() => lab.trace.value)), 4);
    await page.evaluate(() => {
      lab.setAttribute("problem", "min x^2 + y^2 s.t. x >= 1");
      lab.setAttribute("start", "3 4");
      lab.setAttribute("options", "theta=softplus, r=0.5");
    });
    const { start, options, method } = await scene(page);
    assert.deepEqual([start, options, method], [[3, 4], { r: 0.5, theta: "softplus" }, "smoothed-penalty"]);
  },
);

pageTest(
  "an element with a bad problem shows it, as text, to be mended",
  { html: `<prox-lab problem="min x + <img src=x>"></prox-lab>` },
  async (page) => {
    assert.match(await page.getByRole("alert").innerText(), /Line 1, column/);
    assert.equal(await page.locator("img, canvas").count(), 0);
    assert.equal(await page.getByRole("textbox", { name: "Problem" }).inputValue(), "min x + <img src=x>");
    await page.getByRole("textbox", { name: "Problem" }).fill("min (x - 3)^2");
    assert.ok(Math.abs((await page.evaluate(() => lab.run().then(() => lab.trace.x[0]))) - 3) < 1e-12);
  },
);

pageTest("a long run is taken in slices", { html }, async (page) => {
  const { ticks, steps } = await page.evaluate(async () => {
    lab.setOption("max_steps", 30000);
    lab.setOption("r_factor", 0.9999);
    let ticks = 0;
    const timer = setInterval(() => ticks++);
    await lab.run();
    clearInterval(timer);
    return { ticks, steps: lab.scene.view.step };
  });
  assert.equal(steps, 30000);
  assert.ok(ticks > 1);
});

pageTest("text at the limits works on the small stack of wasm", { html }, async (page) => {
  for (const problem of [`min y^2 + ${"sin(1+".repeat(200)}x${")".repeat(200)}`, `min y^2${"+x^2".repeat(4990)}`]) {
    const status = await page.evaluate(async (problem) => {
      lab.scene = { problem, start: [1, 1] };
      await lab.run();
      lab.draw();
      return lab.scene.problem === problem && lab.trace.status;
    }, problem);
    assert.match(status, /converged|stalled/);
  }
});

pageTest(
  "a chart shown alone is painted again after the table has stood in its place",
  { html: '<prox-lab views="penalty"></prox-lab>' },
  async (page) => {
    const before = await pictures(page);
    await press(page, "Table");
    await page.locator("table").waitFor();
    await press(page, "Table");
    assert.ok((await pictures(page))[0] === before[0]);
  },
);

pageTest("a step forward in the frame of a change counts from the step on view", {}, async (page) => {
  const [before, after] = await page.evaluate(() => {
    lab.draw();
    const { step } = lab.scene.view;
    const box = lab.shadowRoot.querySelector('[aria-label="r, typed"]');
    box.value = "0.25";
    box.dispatchEvent(new Event("change", { bubbles: true }));
    lab.shadowRoot.querySelector('[aria-label="Step forward"]').click();
    return [step, lab.scene];
  });
  assert.deepEqual([Number(after.options.r), after.view.step], [0.25, before + 1]);
});
