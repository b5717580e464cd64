/** One browser and one server for a test file, and a fresh page for each test. */

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch } from "../../scripts/browser.ts";
import { serve } from "../../scripts/server.ts";

/** Served besides `dist/`. */
export const files = {};
const { server, url } = await serve(0, files);
const browser = await launch();
after(async () => {
  await browser.close();
  server.close();
});

export { url };
export const CORNER = "minimize (x-2)^2 + (y-1)^2 subject to x^2 <= y, x + y <= 2";
export const PHONE = { viewport: { width: 375, height: 720 }, deviceScaleFactor: 3, hasTouch: true };
export const HEAD = '<!doctype html><meta charset="utf-8"><link rel="icon" href="icon.svg">';
export const SCRIPT = '<script type="module" src="proxlab.js"></script>';

/** To find a test that races the page: `LATE_FRAMES=200` holds each frame back that long, and `THROTTLE=6` slows the CPU. */
async function hinder(page) {
  const { LATE_FRAMES, THROTTLE } = process.env;
  const holdBack = (delay) => {
    window.requestAnimationFrame = (paint) => setTimeout(paint, delay);
    window.cancelAnimationFrame = (frame) => clearTimeout(frame);
  };
  if (LATE_FRAMES) await page.addInitScript(holdBack, Number(LATE_FRAMES));
  if (!THROTTLE) return;
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Emulation.setCPUThrottlingRate", { rate: Number(THROTTLE) });
}

/** Waits for the first element, and makes it `lab` in the page. */
export function ready(page) {
  return page.evaluate(async () => {
    await customElements.whenDefined("prox-lab");
    window.lab = document.querySelector("prox-lab");
    await window.lab.ready;
    // If the collector runs in a microtask just after this one, the browser's debugger takes the answer for lost.
    await new Promise((resolve) => setTimeout(resolve));
  });
}

/**
 * Runs `body` on the app at `path`, or on a page that holds `html`; with a `path` of null, on an empty page. Any error
 * in the console fails it, and so does a request to another origin. It is also given the paths that were requested.
 */
export function pageTest(name, { html, path = "", ...options }, body) {
  test(name, async () => {
    const context = await browser.newContext({ viewport: { width: 1366, height: 700 }, ...options });
    const page = await context.newPage();
    const [faults, requests] = [[], []];
    await hinder(page);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => {
      if (request.url().startsWith(url)) requests.push(request.url().slice(url.length));
      else if (request.url().startsWith("http")) faults.push(request.url());
    });
    files["/host.html"] = `${HEAD}${SCRIPT}${html}`;
    try {
      if (path !== null) {
        await page.goto(html ? `${url}host.html` : url + path);
        await ready(page);
      }
      await body(page, requests, faults);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

/** Chooses an example from the menu, and waits for its picture. */
export async function choose(page, preset) {
  await page.getByLabel("Examples").selectOption(preset);
  await page.evaluate(() => lab.draw());
}

/** The file that `act` makes the page save. */
export async function saved(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return download.path();
}

export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).first().click();
}

export function scene(page) {
  return page.evaluate(() => lab.scene);
}

/** The pixels of each canvas, once all pending changes are painted. */
export function pictures(page) {
  return page.evaluate(() => {
    lab.draw();
    return [...lab.shadowRoot.querySelectorAll("canvas")].map((canvas) => canvas.toDataURL());
  });
}

/** Where a point of the plane is on the screen. */
export async function onScreen(page, [x, y]) {
  const box = await page.locator(".levels canvas").first().boundingBox();
  const { window } = (await scene(page)).view;
  const unit = Math.max((window.x[1] - window.x[0]) / box.width, (window.y[1] - window.y[0]) / box.height);
  const middle = ([low, high]) => (low + high) / 2;
  return [
    box.x + box.width / 2 + (x - middle(window.x)) / unit,
    box.y + box.height / 2 - (y - middle(window.y)) / unit,
  ];
}

/** Moves one finger in a straight line, as the browser's own input, so that it may scroll the page. */
export async function touchDrag(page, from, to) {
  const devtools = await page.context().newCDPSession(page);
  const send = (type, touchPoints) => devtools.send("Input.dispatchTouchEvent", { type, touchPoints });
  const at = (share) => [{ x: from[0] + share * (to[0] - from[0]), y: from[1] + share * (to[1] - from[1]) }];
  await send("touchStart", at(0));
  for (let i = 1; i <= 10; i++) await send("touchMove", at(i / 10));
  await send("touchEnd", []);
}
