/** What older Safari and the iPhone lack, taken away in Chromium. `webkit.test.js` runs today's engine. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { files, HEAD, onScreen, PHONE, pageTest, press, scene, url } from "./page.js";
import { atRest } from "./rest.js";

test("the built files use nothing that older Safari lacks or gets wrong", () => {
  const hazards = { "light-dark()": /light-dark\(/, "CSS zoom": /[{;]zoom:[\d.v]/, "a look-behind": /\(\?<[=!]/ };
  for (const name of ["proxlab.js", "proxlab-app.js", "proxlab-embed.js", "proxlab-lessons-en.js", "page.css"]) {
    const text = readFileSync(`dist/${name}`, "utf8");
    assert.deepEqual(
      Object.keys(hazards).filter((hazard) => hazards[hazard].test(text)),
      [],
      name,
    );
  }
});

pageTest(
  "a browser that cannot make a style sheet is told which browsers can",
  {
    html: `<script>CSSStyleSheet = function () { throw new TypeError("Illegal constructor") };
      addEventListener("proxlab-error", ({ detail }) => (told = detail.message))</script><prox-lab></prox-lab>`,
  },
  async (page) => {
    assert.match(await page.getByRole("alert").innerText(), /too old.*Safari 16\.4/);
    assert.match(await page.evaluate("told"), /too old/);
  },
);

const NO_FULL_SCREEN =
  "<script>delete Element.prototype.requestFullscreen; delete Document.prototype.fullscreenEnabled</script>";

pageTest(
  "with no full screen to be had, the element fills the window, and leaves it again",
  { html: `${NO_FULL_SCREEN}<h1>Week 3</h1><prox-lab style="width: 90%; margin: 9px"></prox-lab>`, ...PHONE },
  async (page) => {
    const box = () => page.locator("prox-lab").boundingBox();
    const { width, height } = await box();
    for (const [enter, leave] of [
      ["Full screen", "Leave full screen"],
      ["Present", "Stop presenting"],
    ]) {
      await press(page, "More");
      await press(page, enter);
      await atRest(page);
      assert.deepEqual(await box(), { x: 0, y: 0, ...PHONE.viewport });
      await press(page, leave);
      await atRest(page);
      assert.deepEqual([(await box()).width, (await box()).height], [width, height]);
    }
  },
);

pageTest("a frame that may not fill the screen has no button for it", { path: null }, async (page) => {
  files["/frame.html"] =
    `${HEAD}<iframe allow="fullscreen 'none'" width="1100" height="650" src="embed.html"></iframe>`;
  await page.goto(`${url}frame.html`);
  const frame = page.frameLocator("iframe");
  await press(frame, "More");
  await frame.getByRole("button", { name: "Present" }).waitFor();
  assert.equal(await frame.getByRole("button", { name: "Full screen" }).count(), 0);
});

pageTest("when presenting, the scaled picture fills the screen and takes presses where they land", {}, async (page) => {
  await press(page, "More");
  await press(page, "Present");
  await atRest(page);
  const { width, height } = await page.locator(".presenting").boundingBox();
  assert.deepEqual([width, height].map(Math.round), await page.evaluate(() => [innerWidth, innerHeight]));
  assert.equal(await page.locator("canvas:visible").count(), 3);
  const [from, to] = [await onScreen(page, (await scene(page)).start), await onScreen(page, [0.4, 0.9])];
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
  const { start } = await scene(page);
  assert.ok(Math.hypot(start[0] - 0.4, start[1] - 0.9) < 0.02, String(start));
});

pageTest("no box has type so small that an iPhone would zoom in on it", PHONE, async (page) => {
  const smallBoxes = async () => {
    await atRest(page);
    const isSmall = (box) => Number.parseFloat(getComputedStyle(box).fontSize) < 16;
    const boxes = await page.locator("textarea, select, input[type=text]").all();
    return (await Promise.all(boxes.map((box) => box.evaluate(isSmall)))).filter(Boolean).length;
  };
  await page.getByLabel("Chart 1").selectOption("workbench");
  for (const name of ["Options", "Data", "Share", "More"]) {
    await press(page, name);
    assert.equal(await smallBoxes(), 0, name);
    await page.keyboard.press("Escape");
  }
});
