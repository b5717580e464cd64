/** Embeds in course pages: their boxes, the Share dialog, and the software around them. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { choose, files, HEAD, PHONE, pageTest, press, ready, SCRIPT, saved, scene, touchDrag, url } from "./page.js";
import { atRest } from "./rest.js";

const library = (path) => readFileSync(new URL(`../../node_modules/${path}`, import.meta.url), "utf8");
const snippet = (page, name) => page.getByRole("textbox", { name, exact: true }).inputValue();

/** The examples that do not fit the window, each with the reason. */
function misfits(presets) {
  const root = lab.shadowRoot;
  const isInView = (node) => {
    const { top, bottom, right } = node.getBoundingClientRect();
    return top >= 0 && bottom <= innerHeight && right <= innerWidth;
  };
  return presets.flatMap((preset) => {
    lab.setAttribute("preset", preset);
    // Maps take many runs to draw, and their size is the same with short ones.
    lab.setOption("max_steps", 2);
    lab.draw();
    const canvases = [...root.querySelectorAll("canvas")].filter((canvas) => canvas.clientWidth > 0);
    const faults = {
      scrolls: lab.scrollHeight > lab.clientHeight + 1 || lab.scrollWidth > lab.clientWidth,
      "small picture": canvases.length === 0 || canvases.some((canvas) => canvas.clientHeight < 100),
      "controls out of view": ![...root.querySelectorAll(".timeline, .compact .controls input")].every(isInView),
    };
    return Object.keys(faults).flatMap((fault) => (faults[fault] ? `${preset}: ${fault}` : []));
  });
}

pageTest("every example fits the offered iframe, on a laptop and on a phone", {}, async (page) => {
  const presets = await page.locator(".title option:enabled").evaluateAll((all) => all.map(({ value }) => value));
  await press(page, "Share");
  const height = Number((await snippet(page, "iframe")).match(/height="(\d+)"/)[1]);
  await page.goto(`${url}embed.html?controls=minimal`);
  await ready(page);
  for (const width of [700, 360]) {
    await page.setViewportSize({ width, height });
    assert.deepEqual(await page.evaluate(misfits, presets), [], `${width} px wide`);
  }
});

pageTest("an embed fits other boxes, whatever its controls", { path: "embed.html" }, async (page) => {
  for (const controls of ["full", "minimal", "none"]) {
    await page.evaluate((controls) => lab.setAttribute("controls", controls), controls);
    for (const [width, height] of [
      [360, 640],
      [700, 420],
      [900, 700],
      [1200, 450],
    ]) {
      await page.setViewportSize({ width, height });
      const found = await page.evaluate(misfits, ["corner", "sparse-truth", "barrier-wall"]);
      assert.deepEqual(found, [], `${controls} in ${width} × ${height}`);
    }
  }
});

pageTest(
  "a box with room for one figure switches between them, and shows all again when it grows",
  { html: '<prox-lab controls="minimal" style="height: 640px"></prox-lab>', ...PHONE },
  async (page) => {
    const shown = async () => {
      await atRest(page);
      return page.locator("canvas:visible").evaluateAll((all) => all.map(({ dataset }) => dataset.panel).join());
    };
    assert.equal(await shown(), "0");
    await press(page, "Convergence");
    assert.equal(await shown(), "2");
    await page.evaluate(() => (lab.style.height = ""));
    assert.equal(await shown(), "0,1,2");
  },
);

pageTest("both snippets find a large scene's file at the address that Share shows", {}, async (page) => {
  await page.evaluate(() => {
    lab.scene = { problem: { lasso: { b: Array.from({ length: 3000 }, (_, i) => Math.sin(i)), A: "differences" } } };
  });
  await press(page, "Share");
  await page.getByText(/CORS/).waitFor();
  const address = page.getByLabel("Address of the scene file");
  assert.equal(await address.inputValue(), `${url}proxlab-scene.json`);
  files["/week-3/signal.json"] = readFileSync(await saved(page, () => press(page, "Save the scene")), "utf8");
  await address.fill(`${url}week-3/signal.json`);
  await atRest(page);
  files["/course/page.html"] =
    HEAD.replace("icon.svg", "/icon.svg") + (await snippet(page, "Element")) + (await snippet(page, "iframe"));
  await page.goto(`${url}course/page.html`);
  for (const frame of page.frames()) {
    await ready(frame);
    assert.equal((await scene(frame)).problem.lasso.b.length, 3000);
  }
});

pageTest("Share forgets the views of another example, and says when it lacks the editor's text", {}, async (page) => {
  await press(page, "Share");
  await page.getByRole("checkbox", { name: "Main picture" }).uncheck();
  assert.equal(await page.getByRole("alert").count(), 0);
  await press(page, "Close");
  await choose(page, "central-path");
  await page.getByRole("textbox", { name: "Problem" }).fill("minimize x +");
  await press(page, "Share");
  assert.match(await snippet(page, "iframe"), /views=levels,/);
  assert.match(await page.getByRole("dialog").getByRole("alert").innerText(), /not what is shared/);
});

files["/reveal.js"] = library("reveal.js/dist/reveal.js");
files["/reveal.css"] = library("reveal.js/dist/reveal.css");
const SLIDES = `<link rel="stylesheet" href="reveal.css"><div class="reveal"><div class="slides">
  <section><prox-lab preset="corner" style="height: 640px"></prox-lab></section><section>The end</section></div></div>
  <script src="reveal.js"></script><script>Reveal.initialize({ transition: "none" })</script>`;
const slideState = (page) => page.evaluate(() => [Reveal.getIndices().h, Reveal.isPaused(), Reveal.isOverview()]);

pageTest("reveal.js takes no key that a control uses, and still has the others", { html: SLIDES }, async (page) => {
  const box = page.getByLabel("r, typed", { exact: true });
  await box.press("Control+a");
  await box.pressSequentially("0.5");
  await box.press("Enter");
  assert.equal((await scene(page)).options.r, 0.5);
  const problem = "min x^2 + y^2 subject to x + y >= 1.5 # no, blah?";
  await page.getByRole("textbox", { name: "Problem" }).press("Control+a");
  await page.keyboard.type(problem);
  await page.getByRole("slider", { name: "r", exact: true }).press("ArrowRight");
  await page.getByRole("button", { name: "Step forward" }).press("Space");
  const typed = await scene(page);
  assert.ok(typed.problem === problem && typed.options.r > 0.5 && typed.view.step === 4, JSON.stringify(typed));
  assert.deepEqual(await slideState(page), [0, false, false]);
  await page.keyboard.press("PageDown");
  assert.deepEqual(await slideState(page), [1, false, false]);
});

pageTest("a finger that drags in the element changes no slide", { html: SLIDES, hasTouch: true }, async (page) => {
  await atRest(page);
  for (const target of [page.locator("canvas").first(), page.getByRole("slider", { name: "r", exact: true })]) {
    const { x, y, width, height } = await target.boundingBox();
    await touchDrag(page, [x + 0.8 * width, y + 0.6 * height], [x + 0.1 * width, y + 0.6 * height]);
    assert.deepEqual(await slideState(page), [0, false, false]);
  }
  assert.ok((await scene(page)).options.r < 0.1);
});

// JupyterLab's shortcuts are Lumino's commands, which it runs before a key reaches its target.
const NOTEBOOK = `import { CommandRegistry } from "@lumino/commands";
  const commands = new CommandRegistry();
  window.cellsCut = 0;
  commands.addCommand("cut", { execute: () => cellsCut++ });
  commands.addKeyBinding({ command: "cut", keys: ["X"], selector: ".notebook" });
  document.addEventListener("keydown", (event) => commands.processKeydownEvent(event), true);`;
const stdin = { contents: NOTEBOOK, resolveDir: process.cwd() };
files["/notebook.js"] = buildSync({ stdin, bundle: true, write: false }).outputFiles[0].text;
pageTest(
  "JupyterLab's shortcuts leave what is typed in the element alone",
  { html: '<div class="notebook" tabindex="0"><prox-lab></prox-lab></div><script src="notebook.js"></script>' },
  async (page) => {
    await page.getByRole("textbox", { name: "Problem" }).press("Control+a");
    await page.keyboard.type("max x - x^2");
    assert.deepEqual([(await scene(page)).problem, await page.evaluate("cellsCut")], ["max x - x^2", 0]);
    await page.locator(".notebook").press("x");
    assert.equal(await page.evaluate("cellsCut"), 1);
  },
);

files["/mathjax.js"] = library("mathjax/es5/tex-svg.js");
pageTest(
  "MathJax does no harm before or after the element, or the element says what to write",
  { path: null },
  async (page) => {
    const text = "minimize \\(x^2 + y^2\\) subject to \\(x + y \\ge 2\\)";
    const body = `<script src="mathjax.js"></script><p>\\(a^2\\)</p><prox-lab problem="${text}"></prox-lab>
    <prox-lab><script type="text/plain">${text}</script></prox-lab><prox-lab>${text}</prox-lab>`;
    const values = () =>
      page.evaluate(async () => {
        await MathJax.startup.promise;
        await import("./proxlab.js");
        await MathJax.typesetPromise();
        const solved = (one) => one.run().then(() => one.trace?.value.toFixed(4) ?? null);
        return Promise.all([...document.querySelectorAll("prox-lab")].map(solved));
      });
    files["/early.html"] = `${HEAD}${SCRIPT}<script>MathJax = { startup: { typeset: false } }</script>${body}`;
    await page.goto(`${url}early.html`);
    assert.deepEqual(await values(), ["2.0000", "2.0000", "2.0000"]);
    assert.deepEqual(
      [await page.locator("p > mjx-container").count(), await page.locator(".lab mjx-container").count()],
      [1, 0],
    );
    files["/late.html"] = HEAD + body;
    await page.goto(`${url}late.html`);
    assert.deepEqual(await values(), ["2.0000", "2.0000", null]);
    await page.locator("prox-lab").last().scrollIntoViewIfNeeded();
    assert.match(await page.getByRole("alert").innerText(), /attribute “problem”/);
  },
);

pageTest("index.html opened from disk points to standalone.html", { path: null }, async (page, _requests, faults) => {
  await page.goto(pathToFileURL("index.html").href);
  await page.getByText("npm start").first().waitFor();
  await page.goto(`${pathToFileURL("dist/index.html")}#example/central-path`);
  await page.getByRole("link", { name: "standalone.html" }).first().click();
  await page.waitForFunction(() => document.querySelector("prox-lab")?.scene?.method === "barrier");
  assert.equal(await page.getByText("npm start").count(), 0);
  // The browser reports each file that it refuses to load from disk.
  assert.deepEqual(
    faults.splice(0).filter((fault) => !/CORS|Failed to load resource/.test(fault)),
    [],
  );
});

pageTest(
  "a download that a sandbox blocks says so, and gives a way round",
  { path: null },
  async (page, _requests, faults) => {
    const save = async (sandbox) => {
      files["/frame.html"] =
        `${HEAD}<iframe sandbox="allow-scripts ${sandbox}" width="1100" height="650" src="embed.html"></iframe>`;
      await page.goto(`${url}frame.html`);
      await press(page.frameLocator("iframe"), "More");
      await press(page.frameLocator("iframe"), "Save the scene");
      return page.frameLocator("iframe");
    };
    for (const [sandbox, message] of [
      ["allow-same-origin", /^The page around proxlab blocks/],
      ["", /^If no file was saved/],
    ]) {
      const frame = await save(sandbox);
      assert.match(await frame.getByRole("alert").innerText(), message);
      assert.match(await frame.getByLabel("Address").inputValue(), /index\.html#v1\./);
    }
    await saved(page, () => save("allow-same-origin allow-downloads"));
    assert.equal(await page.frameLocator("iframe").getByRole("alert").count(), 0);
    assert.deepEqual(
      faults.splice(0).filter((fault) => !/Download is disallowed/.test(fault)),
      [],
    );
  },
);
