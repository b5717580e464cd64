/** The core of the product in Firefox, over WebDriver BiDi. */

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { findFirefox } from "../../scripts/browser.ts";
import { serve } from "../../scripts/server.ts";
import { atRest } from "./rest.js";

const { server, url } = await serve(0, {
  "/frame.html":
    '<!doctype html><iframe sandbox="allow-scripts" width="800" src="embed.html?controls=minimal"></iframe><script>onmessage = ({ data }) => data.height && (height = data.height)</script>',
});
const browser = await puppeteer.launch({
  browser: "firefox",
  executablePath: findFirefox(),
  defaultViewport: { width: 1366, height: 700 },
});
after(async () => {
  await browser.close();
  server.close();
});

function inFirefox(name, address, body) {
  test(`Firefox: ${name}`, async () => {
    const page = await browser.newPage();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    await page.goto(address);
    await page.evaluate(async () => {
      window.lab = document.querySelector("prox-lab");
      if (lab) await customElements.whenDefined("prox-lab").then(() => lab.ready);
    });
    await body(page, (selector) => page.waitForSelector(`prox-lab >>> ${selector}`));
    await page.close();
    assert.deepEqual(faults, []);
  });
}

inFirefox("it opens solved and painted, fits a laptop, and steps", url, async (page, find) => {
  await find(".status .good");
  const seen = await page.evaluate(() => {
    lab.reset();
    lab.step();
    lab.draw();
    const canvas = lab.shadowRoot.querySelector("canvas");
    const colours = new Set(
      new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer),
    );
    return [lab.trace.steps.length, colours.size > 100, document.documentElement.scrollHeight <= innerHeight];
  });
  assert.deepEqual(seen, [2, true, true]);
});

inFirefox("a typed problem is solved, a slip is named, and the address restores the scene", url, async (page, find) => {
  const editor = await find("textarea");
  await editor.evaluate((box) => box.select());
  await editor.type("max x + y s.t. x^2 + y^2 <= (8");
  await find(".refusal");
  await editor.type(")");
  assert.ok(Math.abs((await page.evaluate(() => lab.run().then(() => lab.trace.value))) - 4) < 1e-6);
  await atRest(page);
  await page.reload();
  await page.waitForFunction(
    () => document.querySelector("prox-lab").scene?.problem === "max x + y s.t. x^2 + y^2 <= (8)",
  );
});

inFirefox("the picture is panned by a drag, and stepped by keys", url, async (page) => {
  const before = await page.evaluate(() => lab.scene.view);
  await page.mouse.move(700, 120);
  await page.mouse.down();
  await page.mouse.move(600, 140, { steps: 3 });
  await page.mouse.up();
  await page.keyboard.press("ArrowRight");
  const { window, step } = await page.evaluate(() => lab.scene.view);
  assert.ok(window.x[0] > before.window.x[0] && step === before.step + 1);
});

inFirefox("every family is solved and drawn", url, async (page) => {
  const statuses = await page.evaluate(async () => {
    const statuses = [];
    for (const preset of [
      "equality",
      "ulloa-1",
      "armijo",
      "two-firms",
      "lasso-plane",
      "sparse-truth",
      "barrier-wall",
    ]) {
      lab.setAttribute("preset", preset);
      await lab.run();
      lab.draw();
      statuses.push(lab.trace.status);
    }
    return statuses;
  });
  assert.deepEqual(statuses, Array(7).fill("converged"));
});

inFirefox("a sandboxed iframe starts, and reports its height", `${url}frame.html`, (page) =>
  page.waitForFunction(() => window.height > 500),
);

inFirefox("a lesson opens from disk", `${pathToFileURL("dist/standalone.html")}#lesson/barriers`, async (page) => {
  await page.waitForFunction(() => document.querySelector("prox-lesson")?.figure?.scene?.method === "barrier");
});
