/** The user's work outlasts undo, a reload and half-typed text. */

import assert from "node:assert/strict";
import { CORNER, choose, PHONE, pageTest, press, ready, scene, touchDrag, url } from "./page.js";
import { atRest } from "./rest.js";

const editor = (page) => page.getByRole("textbox", { name: "Problem" });
const button = (page, name) => page.getByRole("button", { name, exact: true });
const methodMenu = (page) => page.getByLabel("Method", { exact: true });
const TYPO = "min (x-1))^2 + 3(y-2)^2\nsubject to x + y <= 1\nx >= 0";

async function typeOver(page, text) {
  await editor(page).press("Control+a");
  await editor(page).pressSequentially(text);
}

async function setBox(page, name, value) {
  await page.getByLabel(`${name}, typed`, { exact: true }).fill(value);
  await page.keyboard.press("Enter");
}

async function shown(page, locator) {
  await page.evaluate(() => lab.draw());
  return locator.inputValue();
}

pageTest("text with a typo is undone and redone whole, with its message", {}, async (page) => {
  await typeOver(page, TYPO);
  await press(page, "Undo");
  assert.notEqual(await shown(page, editor(page)), TYPO);
  await press(page, "Redo");
  assert.equal(await shown(page, editor(page)), TYPO);
  assert.match(await page.getByRole("alert").innerText(), /Line 1, column 10/);
  await choose(page, "jamming");
  await press(page, "Undo");
  assert.equal(await shown(page, editor(page)), TYPO);
});

pageTest("undoing a typo undoes nothing else, by the button or by keys in the editor", {}, async (page) => {
  const text = await editor(page).inputValue();
  await setBox(page, "r", "0.2");
  for (const undo of [() => press(page, "Undo"), () => page.keyboard.press("Control+z")]) {
    await editor(page).press("Control+Home");
    await editor(page).press("End");
    await page.keyboard.type(")");
    await undo();
    assert.deepEqual([await shown(page, editor(page)), (await scene(page)).options.r], [text, 0.2]);
    assert.equal(await page.getByRole("alert").count(), 0);
  }
  assert.equal(await editor(page).evaluate((box) => box.selectionStart), text.indexOf("\n"));
  await page.keyboard.press("Control+z");
  assert.equal((await scene(page)).options.r, 2);
  assert.equal(await shown(page, page.getByLabel("Examples")), "corner");
});

pageTest("a link carries the table and the tab, and opens with nothing to undo", {}, async (page) => {
  await choose(page, "jamming");
  await press(page, "Table");
  await press(page, "Promises");
  await atRest(page);
  for (const link of [page.url(), `${url}#example/jamming`]) {
    const fresh = await page.context().newPage();
    await fresh.goto(link);
    await ready(fresh);
    await atRest(fresh);
    await fresh.locator("canvas").first().press("Control+z");
    assert.equal((await scene(fresh)).problem, (await scene(page)).problem);
    assert.equal(await button(fresh, "Undo").count(), 0);
    for (const name of ["Table", "Promises"])
      assert.equal(await button(fresh, name).getAttribute("aria-pressed"), String(link.includes("#v1.")));
    await fresh.close();
  }
  await choose(page, "corner");
  await press(page, "Undo");
  assert.equal((await scene(page)).view.tab, "promises");
});

pageTest("a reload keeps text that does not parse, the table, the tab and the last change", {}, async (page) => {
  await press(page, "Table");
  await press(page, "Options");
  await setBox(page, "r", "0.2");
  await editor(page).fill(TYPO);
  await page.reload();
  await ready(page);
  await page.getByRole("alert").waitFor();
  const { options, view } = await scene(page);
  assert.deepEqual([await editor(page).inputValue(), options.r, view.table, view.tab], [TYPO, 0.2, true, "options"]);

  const table = "a,b,c\n1,2,3\n4,5,7";
  await press(page, "Data");
  await page.getByRole("textbox", { name: "Table" }).fill(table);
  await page.reload();
  assert.equal(await page.getByRole("textbox", { name: "Table" }).inputValue(), table);
});

pageTest("retyping a problem letter by letter keeps its options, its start and its window", {}, async (page) => {
  await setBox(page, "r", "0.2");
  await press(page, "Zoom in");
  const before = await scene(page);
  await typeOver(page, CORNER);
  assert.deepEqual(await scene(page), { ...before, problem: CORNER });
  await page.evaluate(() => lab.draw());
  assert.equal(await page.locator(".notice").count(), 0);
});

pageTest("a method that must give way is announced, marked in the menu, and comes back", {}, async (page) => {
  await editor(page).fill("min x^2 + y^2 s.t. x + y >= 1");
  await methodMenu(page).selectOption("sqp");
  await page.getByLabel("hessian").selectOption("bfgs");
  await editor(page).fill("min x^2 + y^2 s.t. y >= 1 + |x|");
  assert.match(
    await page.locator(".notice").innerText(),
    /^Sequential QP does not fit: .* Smoothed penalty is used instead/,
  );
  const marked = await methodMenu(page).locator("option", { hasText: "does not fit" }).allInnerTexts();
  assert.ok(marked.includes("Sequential QP (does not fit)") && !marked.join().includes("multipliers"), String(marked));
  await methodMenu(page).selectOption("sqp");
  assert.match(
    await page.getByRole("alert").innerText(),
    /These take this problem: Smoothed penalty, Barrier, Exterior penalty/,
  );
  await editor(page).fill("min x^2 + y^2 s.t. x + y >= 1");
  const { method, options } = await scene(page);
  assert.deepEqual([method, options.hessian], ["sqp", "bfgs"]);
});

pageTest("a chosen chart stays while the next method offers it", {}, async (page) => {
  await page.getByLabel("Chart 1").selectOption("dual");
  for (const method of ["barrier", "multipliers", "exterior-penalty"]) {
    await methodMenu(page).selectOption(method);
    assert.equal(await shown(page, page.getByLabel("Chart 1")), "dual", method);
  }
});

for (const lang of ["en", "pt-BR"]) {
  pageTest(`no menu shows a raw id in ${lang}`, { path: `?lang=${lang}` }, async (page) => {
    const raw = await page.evaluate(() => {
      const root = lab.shadowRoot;
      const [examples, raw] = [
        [...root.querySelectorAll(".title option:enabled")].map(({ value }) => value),
        new Set(),
      ];
      for (const preset of examples) {
        lab.setAttribute("preset", preset);
        lab.scene = { ...lab.scene, options: { ...lab.scene.options, max_steps: 1 }, view: { tab: "options" } };
        lab.draw();
        for (const { value, text } of root.querySelectorAll(".field option"))
          if (value === text && /-|^(armijo|bfgs|newton|wolfe)$/.test(text)) raw.add(text);
      }
      return [...raw];
    });
    assert.deepEqual(raw, []);
  });
}

pageTest("a long table says which steps it leaves out, and leads to them", {}, async (page) => {
  await page.evaluate(() => {
    const options = { direction: "steepest", max_steps: 300 };
    lab.scene = { problem: "min 100(y - x^2)^2 + (1 - x)^2", start: [-1.2, 1], options, view: { table: true } };
    lab.draw();
  });
  await press(page, "Later steps, 120 to 300");
  await page.getByRole("cell", { name: "199", exact: true }).waitFor();
  await press(page, "Earlier steps, 0 to 79");
  await page.getByRole("cell", { name: "0", exact: true }).first().waitFor();
});

for (const [device, options] of Object.entries({ laptop: {}, phone: PHONE })) {
  pageTest(`a number box on a ${device} shows all its digits`, options, async (page) => {
    for (const value of ["342220", "0.000123456789", "1.5e-21"]) {
      await setBox(page, "beta", value);
      await page.evaluate(() => lab.draw());
      const box = page.getByLabel("beta, typed", { exact: true });
      assert.ok(await box.evaluate(({ scrollWidth, clientWidth }) => scrollWidth <= clientWidth), value);
    }
  });
}

pageTest("a scroll that starts on a slider leaves it alone; a drag or a tap moves it", PHONE, async (page) => {
  const before = await scene(page);
  const pointOn = async (name, share) => {
    const slider = page.getByRole("slider", { name, exact: true });
    await atRest(page);
    await slider.evaluate((slider) => slider.scrollIntoView({ block: "center" }));
    const { x, y, width, height } = await slider.boundingBox();
    return [x + share * width, y + height / 2];
  };
  for (const name of ["r", "Step"]) {
    const [[x, y], scrolled] = [await pointOn(name, 0.6), await page.evaluate(() => scrollY)];
    await touchDrag(page, [x, y], [x + 6, y - 150]);
    await page.waitForFunction((scrolled) => scrollY > scrolled + 50, scrolled);
  }
  assert.deepEqual(await scene(page), before);
  await touchDrag(page, await pointOn("r", 0.5), await pointOn("r", 0.2));
  const dragged = (await scene(page)).options.r;
  await page.touchscreen.tap(...(await pointOn("r", 0.6)));
  const tapped = (await scene(page)).options.r;
  assert.ok(dragged < 0.02 && tapped > 0.1 && tapped < 1, `${dragged}, ${tapped}`);
});

for (const controls of ["full", "minimal", "none"]) {
  const html = `<prox-lab preset="corner" options="r=0.5" controls="${controls}"></prox-lab>`;
  pageTest(`with controls="${controls}", Restore returns to the page's scene`, { html }, async (page) => {
    const given = await scene(page);
    await page.evaluate(() => lab.step());
    await atRest(page);
    assert.equal(await button(page, "Restore").count(), 0);
    await page.evaluate(() => {
      lab.setOption("r", 3);
      lab.setOption("theta", "softplus");
    });
    await page.locator("canvas").first().press("Control+ArrowLeft");
    await press(page, "Restore");
    assert.deepEqual(await scene(page), given);
    await button(page, "Restore").waitFor({ state: "hidden" });
    await page.keyboard.press("Control+z");
    assert.equal((await scene(page)).options.r, 3);
  });
}

pageTest("restore() follows what the page has given since", { html: "<prox-lab></prox-lab>" }, async (page) => {
  const seen = await page.evaluate((problem) => {
    lab.scene = { problem, options: { r: 4 } };
    lab.scene = "{ not a scene";
    lab.setOption("beta", 9);
    lab.setAttribute("start", "1, 3");
    lab.restore();
    return [lab.scene.problem, lab.scene.options, lab.scene.start];
  }, CORNER);
  assert.deepEqual(seen, [CORNER, { r: 4 }, [1, 3]]);
});
