/** The element in other people's pages. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { CORNER, files, HEAD, onScreen, PHONE, pageTest, pictures, press, ready, SCRIPT, scene, url } from "./page.js";
import { atRest } from "./rest.js";

const element = (more = "") => `<prox-lab problem="${CORNER}" start="0, 0.5" ${more}></prox-lab>`;
const library = (path) => readFileSync(new URL(`../../node_modules/${path}`, import.meta.url), "utf8");
/** A canvas that was never painted still has its default size. */
const isPainted = (page) => page.waitForFunction(() => lab.shadowRoot.querySelector("canvas").height !== 150);

const COUNT_COMPILES =
  "<script>compiles = 0; const { compileStreaming } = WebAssembly; WebAssembly.compileStreaming = (response) => (compiles++, compileStreaming(response));</script>";
pageTest(
  "twenty share one wasm, keep their own state, and rest off screen; a bad one harms none",
  { html: `${COUNT_COMPILES}${element()}<prox-lab problem="minimize x +"></prox-lab>${element().repeat(18)}` },
  async (page, requests) => {
    const seen = await page.evaluate(async () => {
      const all = [...document.querySelectorAll("prox-lab")];
      await Promise.all(all.map((one) => one.ready));
      all[2].setOption("r", 3);
      await new Promise((done) => setTimeout(done, 200));
      const painted = all.map((one) => (one.shadowRoot.querySelector("canvas")?.height ?? 150) !== 150);
      return { compiles, painted, rs: [0, 2, 3].map((i) => all[i].scene.options.r ?? null) };
    });
    assert.deepEqual([seen.compiles, requests.filter((path) => path.endsWith(".wasm"))], [1, ["proxlab.wasm"]]);
    assert.deepEqual([seen.painted[0], seen.painted.slice(4).includes(true), seen.rs], [true, false, [null, 3, null]]);
    assert.match(await page.getByRole("alert").innerText(), /Line 1/);
    await page.evaluate(() => {
      window.lab = document.querySelectorAll("prox-lab")[19];
      lab.scrollIntoView();
    });
    await isPainted(page);
  },
);

pageTest(
  "the wheel scrolls the page, until Ctrl is held or the picture is clicked",
  { html: `${element()}<div style="height: 3000px"></div>` },
  async (page) => {
    const width = async () => (await scene(page)).view.window.x.reduce((low, high) => high - low);
    const first = await width();
    await page.mouse.move(500, 300);
    await page.mouse.wheel(0, 60);
    await page.waitForFunction(() => scrollY === 60);
    assert.equal(await width(), first);
    await page.keyboard.down("Control");
    await page.mouse.wheel(0, -60);
    await page.keyboard.up("Control");
    await atRest(page);
    const second = await width();
    await page.mouse.click(500, 300);
    await page.mouse.wheel(0, -60);
    await atRest(page);
    assert.ok(second < first && (await width()) < second && (await page.evaluate(() => scrollY)) <= 60);
  },
);

pageTest(
  "one finger scrolls the page",
  { html: `${element('controls="none"')}<div style="height: 3000px"></div>`, ...PHONE },
  async (page) => {
    const session = await page.context().newCDPSession(page);
    await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x: 250, y: 330 }] });
    for (let y = 310; y > 100; y -= 20)
      await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [{ x: 250, y }] });
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await page.waitForFunction(() => scrollY > 100);
  },
);

pageTest(
  "keys act only on the element in focus, and not while typing",
  { html: `<input id="own">${element()}${element()}` },
  async (page) => {
    const steps = () =>
      page.evaluate(() => [...document.querySelectorAll("prox-lab")].map((one) => one.scene.view.step));
    for (const target of [page.locator("#own"), page.getByRole("textbox", { name: "Problem" }).first()])
      await target.press("ArrowRight");
    assert.deepEqual(await steps(), [0, 0]);
    await page.locator("prox-lab").nth(1).locator("canvas").first().press("ArrowRight");
    assert.deepEqual(await steps(), [0, 1]);
  },
);

pageTest(
  "it follows its container, from closed details down to 320 pixels, and never grows by itself",
  { html: `<details><div id="box" style="display: flex">${element('style="flex: 1"')}</div></details>` },
  async (page) => {
    await page.locator("body > details").evaluate((details) => (details.open = true));
    await isPainted(page);
    for (const controls of ["full", "minimal", "none"]) {
      for (const width of [320, 700, 1200]) {
        await page.evaluate(
          ([controls, width]) => {
            lab.setAttribute("controls", controls);
            box.style.width = `${width}px`;
          },
          [controls, width],
        );
        await atRest(page);
        const measure = () =>
          page.evaluate(() => {
            const canvas = lab.shadowRoot.querySelector("canvas");
            return [lab.offsetHeight, lab.scrollWidth - lab.clientWidth, canvas.width - canvas.clientWidth];
          });
        const first = await measure();
        await atRest(page);
        assert.deepEqual(await measure(), [first[0], 0, 0], `${controls} at ${width}`);
      }
    }
  },
);

pageTest("it sharpens when the pixel ratio changes, and fills a full screen", { html: element() }, async (page) => {
  const session = await page.context().newCDPSession(page);
  await session.send("Emulation.setDeviceMetricsOverride", {
    width: 1365,
    height: 700,
    deviceScaleFactor: 2,
    mobile: false,
  });
  await page.waitForFunction(() =>
    (({ width, clientWidth }) => width === 2 * clientWidth)(lab.shadowRoot.querySelector("canvas")),
  );
  await press(page, "More");
  await press(page, "Full screen");
  await page.waitForFunction(
    () => document.fullscreenElement === lab && lab.shadowRoot.querySelector(".lab").offsetHeight === innerHeight,
  );
});

files["/reveal.js"] = library("reveal.js/dist/reveal.js");
files["/reveal.css"] = library("reveal.js/dist/reveal.css");
pageTest(
  "in a scaled reveal.js slide the pointer lands right, and the arrows stay with the figure",
  {
    viewport: { width: 1500, height: 1050 },
    html: `<link rel="stylesheet" href="reveal.css"><div class="reveal"><div class="slides"><section>A title</section>
      <section>${element('controls="minimal"')}</section><section>The end</section></div></div>
      <script src="reveal.js"></script><script>Reveal.initialize({ transition: "none" })</script>`,
  },
  async (page) => {
    await page.keyboard.press("ArrowRight");
    await isPainted(page);
    await atRest(page);
    assert.ok((await page.evaluate(() => Reveal.getScale())) > 1.3);
    const [from, to] = [await onScreen(page, [0, 0.5]), await onScreen(page, [0.4, 0.9])];
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 3 });
    await page.mouse.up();
    await page.keyboard.press("ArrowRight");
    const { start, view } = await scene(page);
    assert.ok(Math.hypot(start[0] - 0.4, start[1] - 0.9) < 0.02, String(start));
    assert.deepEqual([view.step, await page.evaluate(() => Reveal.getIndices().h)], [1, 1]);
  },
);

pageTest(
  "styles leak neither in nor out, and the documented ones restyle it",
  { html: `<button id="own">x</button>${element()}` },
  async (page) => {
    const looks = () =>
      page.evaluate(() =>
        [own, lab.shadowRoot.querySelector(".status p")].map((node) =>
          ["color", "font", "letterSpacing", "textAlign"].map((name) => getComputedStyle(node)[name]).join(),
        ),
      );
    const [before, first] = [await looks(), await pictures(page)];
    assert.match(before[0], /13\.3333px/);
    await page.addStyleTag({
      content:
        "* { color: red; font: 40px cursive; letter-spacing: 4px; text-align: right; --accent: red; --text: red }",
    });
    assert.equal((await looks())[1], before[1]);
    assert.equal((await pictures(page))[1], first[1]);
    const corner = (wanted) =>
      page.waitForFunction(
        (wanted) =>
          lab.shadowRoot.querySelectorAll("canvas")[1].getContext("2d").getImageData(0, 0, 1, 1).data.join() === wanted,
        wanted,
      );
    await page.evaluate(() => lab.setAttribute("theme", "auto"));
    await page.emulateMedia({ colorScheme: "dark" });
    await corner("22,25,31,255");
    await page.addStyleTag({ content: "prox-lab { --proxlab-paper: rgb(10 20 30) }" });
    await corner("10,20,30,255");
  },
);

pageTest("it runs under a strict policy, in a sub-folder, with wasm served as text", { path: null }, async (page) => {
  await page.route("**/course/week-1/*", async (route) => {
    const response = await route.fetch({ url: route.request().url().replace("course/week-1/", "") });
    const headers = {
      ...response.headers(),
      "content-security-policy": "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'",
    };
    await route.fulfill({
      response,
      headers: route.request().url().endsWith(".wasm") ? { "content-type": "text/plain" } : headers,
    });
  });
  for (const name of ["embed.html", "index.html"]) {
    await page.goto(`${url}course/week-1/${name}`);
    await page.getByText(/Converged/).waitFor();
  }
  await press(page, "Share");
  assert.match(await page.getByLabel("iframe").inputValue(), /course\/week-1\/embed\.html/);
  await page.goto(`${url}course/week-1/index.html#lesson/smoothing`);
  await page.getByRole("heading", { name: "What r does" }).waitFor();
});

pageTest(
  "without WebAssembly it says so",
  { html: `<script>delete window.WebAssembly</script>${element()}` },
  async (page) => {
    assert.match(await page.getByRole("alert").innerText(), /no WebAssembly/);
  },
);

pageTest("the iframe works in a sandbox, and reports a height that settles", { path: null }, async (page) => {
  files["/frame.html"] =
    `${HEAD}<iframe sandbox="allow-scripts" width="800" height="200" style="border: 0" src="embed.html?preset=equality&controls=minimal&lang=pt"></iframe>
    <script>heights = []; onmessage = ({ data }) => data.type === "proxlab-height" && heights.push(document.querySelector("iframe").height = data.height)</script>`;
  await page.goto(`${url}frame.html`);
  await page
    .frameLocator("iframe")
    .getByText(/Convergiu/)
    .waitFor();
  await atRest(page.frames()[1]);
  const heights = await page.evaluate("heights");
  assert.ok(heights.length <= 2 && heights.at(-1) > 500, String(heights));
  assert.ok(
    await page
      .frames()[1]
      .evaluate(() =>
        (({ scrollHeight, clientHeight }) => scrollHeight <= clientHeight)(document.querySelector("prox-lab")),
      ),
  );
});

pageTest(
  "standalone.html opens from disk with no network, lessons and all",
  { path: null, offline: true },
  async (page) => {
    await page.goto(pathToFileURL("dist/standalone.html").href);
    await page.getByText(/Converged/).waitFor();
    await page.getByRole("link", { name: "Lessons" }).click();
    await page.getByRole("link", { name: /Why penalise/ }).click();
    await page.getByRole("button", { name: "Português" }).click();
    await page
      .getByText(/Convergiu/)
      .last()
      .waitFor();
  },
);

files["/katex.js"] = library("katex/dist/katex.js") + library("katex/dist/contrib/auto-render.js");
pageTest(
  "markup and typesetters in the host do no harm, or the element says what to write",
  { path: null },
  async (page) => {
    files["/text.html"] = `${HEAD}${SCRIPT}<script src="katex.js"></script>
    <prox-lab>minimize (x - 3)^2<br>x <= 1, x < 2</prox-lab>
    <prox-lab><script type="text/plain">minimize \\(y^2\\) subject to x<y, 1<x</script></prox-lab>
    <script>renderMathInElement(document.body)</script>
    <prox-lab>minimize x^2 + y^2 subject to x<y</prox-lab>`;
    await page.goto(`${url}text.html`);
    await ready(page);
    const values = await page.evaluate(() =>
      Promise.all(
        [...document.querySelectorAll("prox-lab")].map((one) =>
          one.run().then(() => one.trace?.value.toFixed(4) ?? null),
        ),
      ),
    );
    assert.deepEqual(values, ["4.0000", "1.0000", null]);
    assert.match(await page.getByRole("alert").innerText(), /&lt;/);
  },
);

files["/scene.json"] = JSON.stringify({ problem: CORNER, method: "multipliers", options: { r: 2 } });
pageTest(
  "src, views and controls choose what is shown",
  { html: '<prox-lab src="scene.json" options="mu=1" views="dual" controls="none"></prox-lab>' },
  async (page) => {
    assert.deepEqual((await scene(page)).options, { r: 2, mu: 1 });
    assert.deepEqual([await page.locator("canvas").count(), await page.getByRole("slider").count()], [1, 0]);
    await page.evaluate(() => lab.setAttribute("views", "levels, duel"));
    assert.match(await page.getByRole("alert").innerText(), /no view called “duel”/);
  },
);
