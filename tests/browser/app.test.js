/** The app, driven as a student would. */

import assert from "node:assert/strict";
import { choose, onScreen, PHONE, pageTest, pictures, scene } from "./page.js";
import { atRest } from "./rest.js";

const width = ({ view }) => view.window.x[1] - view.window.x[0];

pageTest("opens solved, and fits a laptop", {}, async (page) => {
  assert.match(await page.getByRole("status").innerText(), /Converged/);
  assert.ok(
    await page.evaluate(
      () => document.documentElement.scrollHeight <= innerHeight && lab.scrollHeight <= lab.clientHeight,
    ),
  );
  await page.setViewportSize({ width: 1500, height: 1050 });
  await atRest(page);
  const box = await page.locator("canvas").first().boundingBox();
  assert.ok(box.width * box.height >= 800 * 800);
});

pageTest("a typed problem is solved, and a typing slip keeps the picture", {}, async (page) => {
  const editor = page.getByRole("textbox", { name: "Problem" });
  await editor.fill("");
  await editor.pressSequentially("max xy s.t. x + y <= a, x, y >= 0\nlet a = 4 in [1, 8]");
  await page.getByText(/with value/).waitFor();
  assert.ok(Math.abs((await page.evaluate(() => lab.run().then(() => lab.trace.value))) - 4) < 1e-6);
  await page.getByRole("slider", { name: "a", exact: true }).fill("6");
  assert.ok(Math.abs((await page.evaluate(() => lab.run().then(() => lab.trace.value))) - 9) < 1e-6);
  const before = await pictures(page);
  assert.match(await editor.inputValue(), /let a = 6 in/);
  await editor.press("Control+End");
  await editor.pressSequentially(" + (");
  assert.deepEqual(await pictures(page), before);
  assert.match(await page.getByRole("alert").innerText(), /Line 2/);
  assert.match(await editor.inputValue(), /\+ \($/);
});

pageTest("r can be dragged or typed, and the window holds still meanwhile", {}, async (page) => {
  const before = await scene(page);
  const box = await page.getByRole("slider", { name: "r", exact: true }).boundingBox();
  await page.mouse.move(box.x + 0.8 * box.width, box.y + box.height / 2);
  await page.mouse.down();
  await page.mouse.move(box.x + 0.1 * box.width, box.y + box.height / 2, { steps: 5 });
  const during = await scene(page);
  await page.mouse.up();
  assert.ok(during.options.r < 0.01);
  assert.deepEqual([during.view.window, during.view.step], [before.view.window, before.view.step]);
  const typed = page.getByRole("textbox", { name: "r, typed" });
  await typed.fill("1e-12");
  await typed.press("Enter");
  assert.equal((await scene(page)).options.r, 1e-12);
  await typed.fill("-3");
  await typed.press("Enter");
  assert.match(await page.getByRole("alert").innerText(), /r cannot be/);
});

pageTest("the mouse drags the start, pans, zooms, fits and reads out", {}, async (page) => {
  await page.mouse.move(...(await onScreen(page, (await scene(page)).start)));
  await page.mouse.down();
  await page.mouse.move(...(await onScreen(page, [0.5, 1.2])), { steps: 3 });
  await page.mouse.up();
  const dragged = await scene(page);
  assert.ok(Math.hypot(dragged.start[0] - 0.5, dragged.start[1] - 1.2) < 0.01);

  const corner = await onScreen(page, [1, 1]);
  await page.mouse.move(...corner);
  await atRest(page);
  assert.match(
    (await page.locator(".read-out").innerText()).normalize("NFKC").replace(/\s/g, ""),
    /x=(1|0\.99).*f=(1|0\.99)/,
  );
  await page.mouse.down();
  await page.mouse.move(corner[0] - 80, corner[1] + 30);
  await page.mouse.up();
  await page.mouse.wheel(0, -300);
  await page.waitForFunction(
    (wide) => lab.scene.view.window.x[1] - lab.scene.view.window.x[0] < 0.9 * wide,
    width(dragged),
  );
  const moved = await onScreen(page, [1, 1]);
  assert.ok(Math.hypot(moved[0] - corner[0] + 80, moved[1] - corner[1] - 30) < 2);
  await page.getByRole("button", { name: "Fit the path" }).click();
  assert.equal((await scene(page)).view.framed, true);
});

pageTest("on a phone it is sharp, and fingers drag and pinch", PHONE, async (page) => {
  const canvas = page.locator("canvas").first();
  await canvas.scrollIntoViewIfNeeded();
  await atRest(page);
  assert.ok(await canvas.evaluate((canvas) => canvas.width === 3 * canvas.clientWidth));
  assert.ok(
    await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth && lab.scrollWidth <= lab.clientWidth),
  );
  const client = await page.context().newCDPSession(page);
  const gesture = async (...frames) => {
    for (const [i, points] of [...frames, []].entries()) {
      const type = i === 0 ? "touchStart" : points.length > 0 ? "touchMove" : "touchEnd";
      await client.send("Input.dispatchTouchEvent", { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
    }
  };
  await gesture(
    [await onScreen(page, (await scene(page)).start)],
    [await onScreen(page, [0.1, 1.2])],
    [await onScreen(page, [0.2, 0.9])],
  );
  const dragged = await scene(page);
  assert.ok(Math.hypot(dragged.start[0] - 0.2, dragged.start[1] - 0.9) < 0.03);
  const [x, y] = await onScreen(page, [0.7, 1]);
  const fingers = (gap) => [-gap, gap].map((off) => [x + off, y]);
  await gesture(fingers(20), fingers(40), fingers(60));
  assert.ok(Math.abs(width(dragged) / width(await scene(page)) - 3) < 0.1);
});

pageTest("play, the timeline and the table move through the steps", {}, async (page) => {
  await page.getByRole("button", { name: "Reset to the start" }).click();
  await page.getByRole("button", { name: "Play" }).click();
  await page.waitForFunction(() => lab.scene.view.step >= 2);
  await page.getByRole("slider", { name: "Step" }).fill("7");
  await page.getByRole("button", { name: "Play" }).waitFor();
  await page.getByRole("button", { name: "Table" }).click();
  assert.equal(await page.locator("tr[aria-current=true] td").first().innerText(), "7");
  await page.locator("tbody tr").nth(4).click();
  assert.equal((await scene(page)).view.step, 4);
});

pageTest("the promise is marked on the timeline, and lapses with its reason", {}, async (page) => {
  await choose(page, "small-beta");
  await page.locator(".flag", { hasText: /rests at\s*8/ }).waitFor();
  await choose(page, "equality");
  await page.getByRole("button", { name: "Promises" }).click();
  assert.match(await page.locator(".broken .cause").first().innerText(), /no equality/);
  assert.equal(await page.locator(".flag").count(), 0);
});

pageTest("every example draws every view", {}, async (page) => {
  const ids = await page
    .getByLabel("Examples")
    .locator("option:enabled")
    .evaluateAll((all) => all.map(({ value }) => value));
  assert.ok(ids.length >= 8);
  for (const [i, id] of ids.entries()) {
    // A map takes thousands of runs, so only some of the examples draw theirs.
    const skipped = i % 12 === 0 ? [] : ["map", "starts"];
    const blank = await page.evaluate(
      ([id, skipped]) => {
        lab.setAttribute("preset", id);
        lab.draw();
        const saved = lab.scene;
        const views = [...lab.shadowRoot.querySelector(".charts select").options].map(({ value }) => value);
        const isBlank = (canvas) => {
          const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          return new Set(new Uint32Array(data.buffer).filter((_, i) => i % 23 === 0)).size < 8;
        };
        return views.filter((view, i) => {
          if (skipped.includes(view) && !saved.view.panels?.includes(view)) return false;
          lab.scene = { ...saved, view: { ...saved.view, step: [saved.view.step, 0, 99999][i % 3], panels: [view] } };
          lab.draw();
          return [...lab.shadowRoot.querySelectorAll("canvas")].some(isBlank);
        });
      },
      [id, skipped],
    );
    assert.deepEqual(blank, [], id);
    assert.equal(await page.getByRole("alert").count(), 0, id);
  }
});

pageTest("the first multipliers can be dragged in the dual view", {}, async (page) => {
  await choose(page, "dual-proximal");
  const dual = page.getByRole("img", { name: "Dual view" });
  const box = await dual.boundingBox();
  // The handle is where the pointer turns into a hand.
  const handle = await dual.evaluate((canvas, box) => {
    for (let y = box.height; y > 0; y -= 8) {
      for (let x = 0; x < box.width; x += 8) {
        canvas.dispatchEvent(new PointerEvent("pointermove", { clientX: box.x + x, clientY: box.y + y }));
        if (canvas.dataset.drag === "handle") return [box.x + x, box.y + y];
      }
    }
  }, box);
  await page.mouse.move(...handle);
  await page.mouse.down();
  await page.mouse.move(box.x + 0.7 * box.width, box.y + box.height + 50, { steps: 3 });
  await page.mouse.up();
  const [across, up] = await page.evaluate(() => lab.trace.steps[0].multipliers);
  assert.ok(across > 0.6 && up === 0);
});

pageTest("the workbench links its graphs, and judges a typed θ", {}, async (page) => {
  await choose(page, "workbench");
  const box = await page.getByRole("img", { name: "θ workbench" }).boundingBox();
  await page.mouse.click(box.x + 0.93 * box.width, box.y + 0.15 * box.height);
  // Near the right of θ*, s is about 3, and the exponential has that slope at about ln 3.
  assert.ok(Math.abs((await scene(page)).view.point - Math.log(2.9)) < 0.15);
  const own = page.getByPlaceholder("or type a θ(y)");
  await own.fill("y^2");
  await own.press("Enter");
  assert.match(await page.getByRole("alert").innerText(), /slope must tend to 0/);
  await own.fill("ln(1 + e^y)");
  await own.press("Enter");
  assert.deepEqual((await scene(page)).view.thetas, ["log-barrier", "ln(1 + e^y)"]);
});

pageTest("a method that does not fit says why, and a broken promise names its hypothesis", {}, async (page) => {
  await choose(page, "duality-gap");
  await page.getByRole("button", { name: "Promises" }).click();
  assert.match(await page.locator(".broken .cause").first().innerText(), /convex/);
  await page.getByLabel("Method").selectOption("descent");
  assert.match(await page.getByRole("alert").innerText(), /no constraints.*multipliers/s);
  assert.equal(await page.getByLabel("Method").inputValue(), "multipliers");
});

pageTest("typing a maximum brings a minimax method, whose weights are reported", {}, async (page) => {
  await page.getByRole("textbox", { name: "Problem" }).fill("minimize max(x^4 + y^2, (2-x)^2 + (2-y)^2, 2exp(y-x))");
  for (const method of ["log-sum-exp", "han", "charalambous-conn"]) {
    if (method !== "log-sum-exp") await page.getByLabel("Method").selectOption(method);
    const trace = await page.evaluate(() => lab.run().then(() => lab.trace));
    assert.deepEqual([trace.method, trace.status], [method, "converged"]);
    assert.ok([1 / 3, 1 / 2, 1 / 6].every((weight, i) => Math.abs(trace.weights[i] - weight) < 1e-6));
  }
});

pageTest("a late frame does not write over what is being typed", {}, async (page) => {
  const typed = page.getByRole("textbox", { name: "r, typed" });
  await typed.fill("0.12");
  await page.evaluate(() => [lab.setOption("r", 5), lab.draw()]);
  assert.equal(await typed.inputValue(), "0.12");
  await typed.press("Enter");
  await page.evaluate(() => [lab.setOption("r", 2 * lab.scene.options.r), lab.draw()]);
  assert.equal(await typed.inputValue(), "0.24");
});
