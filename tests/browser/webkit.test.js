/** The main flows in WebKit, Safari's engine. */

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { serve } from "../../scripts/server.ts";
import { atRest } from "./rest.js";
import { KEYS, launchWebKit } from "./webdriver.js";

const { server, url } = await serve(0, {
  "/frame.html":
    '<!doctype html><iframe sandbox="allow-scripts" width="360" height="680" src="embed.html?controls=minimal&lang=pt"></iframe>',
});
const page = await launchWebKit();
await page.resize(1366, 740);
after(async () => {
  await page.close();
  server.close();
});

/** Waits for the first element, makes it `lab` in the page, and has errors noted. */
async function ready() {
  await page.waitForFunction(() => {
    window.lab = document.querySelector("prox-lesson")?.figure ?? document.querySelector("prox-lab:not([hidden])");
    return Boolean(lab?.scene);
  });
  await page.evaluate(() => {
    window.faults = [];
    window.one = (selector) => lab.shadowRoot.querySelector(selector);
    addEventListener("error", ({ message }) => faults.push(message));
    addEventListener("unhandledrejection", ({ reason }) => faults.push(String(reason)));
  });
}

function inWebKit(name, address, body) {
  test(`WebKit: ${name}`, async () => {
    await page.goto("about:blank");
    await page.goto(address);
    if (address.endsWith("frame.html")) await page.enterFrame(0);
    await ready();
    await body();
    assert.deepEqual(await page.evaluate(() => faults), []);
  });
}

const scene = () => page.evaluate(() => lab.scene);

/** A point within the first match that has `text`, by its shares of the width and the height. */
function pointIn(selector, { text = "", at = [0.5, 0.5] } = {}) {
  const locate = (selector, text, at) => {
    const found = [...lab.shadowRoot.querySelectorAll(selector)].find(({ textContent }) => textContent.includes(text));
    const box = found?.getBoundingClientRect();
    return box?.width > 0 && [box.x + at[0] * box.width, box.y + at[1] * box.height];
  };
  return page.waitForFunction(locate, selector, text, at);
}

const click = async (selector, text) => page.click(await pointIn(selector, { text }));

inWebKit("it opens solved and painted, fits a laptop, and steps", url, async () => {
  await pointIn(".status .good");
  const { step } = (await scene()).view;
  await click("[aria-label='Step forward']");
  const seen = await page.evaluate(() => {
    lab.draw();
    const canvas = one("canvas");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const fits = document.documentElement.scrollHeight <= innerHeight && lab.scrollHeight <= lab.clientHeight;
    return [lab.scene.view.step, new Set(new Uint32Array(data.buffer)).size > 100, fits];
  });
  assert.deepEqual(seen, [step + 1, true, true]);
});

inWebKit("a slip is named and outlasts a reload; mended, the problem is solved and linked", url, async () => {
  await click("textarea");
  await page.evaluate(() => one("textarea").select());
  await page.type("max x + y s.t. x^2 + y^2 <= (8");
  await pointIn(".refusal");
  await page.reload();
  await ready();
  await pointIn(".refusal");
  await page.click(await pointIn("textarea", { at: [0.8, 0.8] }));
  await page.type(")");
  assert.ok(Math.abs((await page.evaluate(() => lab.run().then(() => lab.trace.value))) - 4) < 1e-6);
  await atRest(page);
  const link = await page.evaluate(() => location.href);
  await page.goto("about:blank");
  await page.goto(link);
  await ready();
  await page.waitForFunction(() => lab.scene.problem === "max x + y s.t. x^2 + y^2 <= (8)");
});

inWebKit("a slider is dragged and undone, and the picture is panned and stepped by keys", url, async () => {
  const before = await scene();
  const slider = (share) => pointIn("[data-option=r] [type=range]", { at: [share, 0.5] });
  await page.drag(await slider(0.7), await slider(0.3));
  assert.ok((await scene()).options.r < 0.1);
  await click("[aria-label=Undo]");
  assert.deepEqual((await scene()).options, before.options);
  await page.drag(await pointIn("canvas", { at: [0.6, 0.1] }), await pointIn("canvas", { at: [0.4, 0.1] }));
  await page.type(KEYS.ArrowRight);
  const { window, step } = (await scene()).view;
  assert.ok(window.x[0] > before.view.window.x[0] && step === before.view.step + 1);
});

inWebKit("every family is solved and drawn", url, async () => {
  for (const preset of ["equality", "ulloa-1", "armijo", "two-firms", "lasso-plane", "sparse-truth", "barrier-wall"]) {
    const status = await page.evaluate(async (preset) => {
      lab.setAttribute("preset", preset);
      await lab.run();
      lab.draw();
      return lab.trace.status;
    }, preset);
    assert.equal(status, "converged", preset);
  }
});

inWebKit("MathML stacks fractions, raises powers, and stretches roots and brackets", url, async () => {
  const seen = await page.evaluate(() => {
    lab.setAttribute("problem", "minimize sqrt(1 + 1/y) + (x/2)^2 subject to y >= 1");
    lab.draw();
    const boxes = (selector) => [...one(`.statement ${selector}`).children].map((part) => part.getBoundingClientRect());
    const height = (selector) => one(`.statement ${selector}`).getBoundingClientRect().height;
    const [[above, below], [base, power]] = [boxes("mfrac"), boxes("msup")];
    return {
      font: [...document.fonts].some(({ family, status }) => /proxlab math/.test(family) && status === "loaded"),
      fraction: above.bottom <= below.top,
      power: power.left >= base.right - 1 && power.bottom < base.top + base.height / 2,
      root: height("msqrt") > height("msqrt mfrac"),
      bracket: height("msup mo") > 0.8 * height("msup mfrac"),
    };
  });
  assert.deepEqual(seen, { font: true, fraction: true, power: true, root: true, bracket: true });
});

inWebKit("a pasted table is fitted, and Share previews it", url, async () => {
  await click(".actions button", "Data");
  await click("dialog textarea");
  await page.type(["a,b,y", "1,2,3", "4,1,5", "3,5,4", "7,3,9"].join(KEYS.Enter));
  await click("dialog .primary:enabled");
  await page.waitForFunction(() => lab.scene.problem.lasso?.b.length === 4);
  await click(".actions button", "Share");
  await page.waitForFunction(() => one("dialog prox-lab")?.scene?.problem.lasso.b.length === 4);
});

inWebKit("when presenting, a press on a chart goes to the step under it", url, async () => {
  await page.evaluate(() => Object.defineProperty(document, "fullscreenEnabled", { value: false }) && null);
  await click("[aria-label=More]");
  await click("dialog button", "Present");
  await pointIn(".presenting");
  await atRest(page);
  const last = Number(await page.evaluate(() => one("[aria-label=Step]").max));
  await page.click(await pointIn("[data-panel='2']", { at: [0.54, 0.5] }));
  const { step } = (await scene()).view;
  assert.ok(Math.abs(step - last / 2) < 0.1 * last, `${step} of ${last}`);
  await page.type(KEYS.Escape);
  await pointIn(".full");
});

inWebKit("a sandboxed iframe of a phone's width starts, in Portuguese, and fits", `${url}frame.html`, async () => {
  await pointIn(".status", { text: "Convergiu" });
  assert.ok(await page.evaluate(() => lab.scrollHeight <= lab.clientHeight));
});

inWebKit("a lesson opens from disk", `${pathToFileURL("dist/standalone.html")}#lesson/barriers`, () =>
  page.waitForFunction(() => document.querySelector("prox-lesson")?.figure?.scene?.method === "barrier"),
);
