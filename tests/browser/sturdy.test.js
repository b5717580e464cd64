/** The element under strain: limits, traps, long use, markup, and a slow machine. */

import assert from "node:assert/strict";
import { CORNER, pageTest, pictures } from "./page.js";
import { atRest } from "./rest.js";

const ELEMENT = `<prox-lab problem="${CORNER}" start="0, 0.5"></prox-lab>`;

/** Keeps the instance's memory in `memories`, and makes painting trap while `poisoned` says so. */
const SPY = `<script>
  memories = [];
  const { instantiate } = WebAssembly;
  WebAssembly.instantiate = async (...args) => {
    const instance = await instantiate(...args);
    memories.push(instance.exports.memory);
    return instance;
  };
  poisoned = () => false;
  const { putImageData } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.putImageData = function (...args) {
    putImageData.apply(this, args);
    if (poisoned(this.canvas)) this.restore = () => { delete this.restore; throw new WebAssembly.RuntimeError("unreachable"); };
  };
</script>`;

pageTest(
  "input just at each limit is solved and drawn, and just past it is refused",
  { html: ELEMENT },
  async (page) => {
    const outcomes = await page.evaluate(() => {
      const list = (n, item, separator) => Array.from({ length: n }, (_, i) => item(i + 1)).join(separator);
      const limits = [
        [200, (n) => `min y^2 + ${"sin(1+".repeat(n)}x${")".repeat(n)}`],
        [200, (n) => `min y^2 + ${"(1+".repeat(n)}x x${")/2".repeat(n)}`],
        [100, (n) => `min ${list(n, (i) => `(x${i} - ${i})^2`, " + ")}`],
        [500, (n) => `min x + y s.t. ${list(n, (i) => `cos(${i})x + sin(${i})y <= 1`, "\n")}`],
        [20000, (n) => `min y^2 ${"+x^2".repeat(4998)}`.padEnd(n)],
      ];
      let message;
      lab.addEventListener("proxlab-error", ({ detail }) => (message = detail.message));
      return limits.map(([limit, text]) => {
        message = undefined;
        lab.scene = { problem: text(limit), options: { max_steps: 2 }, view: { step: 2 } };
        lab.draw();
        const within = message ?? Number.isFinite(lab.trace.value);
        lab.scene = { problem: text(limit + 1) };
        return [within, message?.includes(`the limit is ${limit}`) || message];
      });
    });
    assert.deepEqual(outcomes, Array(5).fill([true, true]));
    const last = await page.evaluate(async () => {
      lab.scene = {
        problem: "field (y, -x)",
        method: "projected-step",
        start: [1, 0],
        options: { lambda: 1e4, max_steps: 1e5 },
      };
      await lab.run();
      lab.draw();
      return lab.scene.view.step;
    });
    assert.equal(last, 100_000);
    const data = await page.evaluate(() => {
      const messages = [];
      lab.addEventListener("proxlab-error", ({ detail }) => messages.push(detail.message));
      for (const rows of [100_000, 100_001]) {
        const M = Array.from({ length: rows }, (_, i) => Array.from({ length: 20 }, (_, j) => (7 * i + j * j) % 11));
        lab.scene = { problem: { lasso: { M, b: M.map(([a]) => a) } }, options: { max_steps: 2 }, view: { step: 2 } };
        lab.draw();
      }
      lab.scene = " ".repeat(64 * 2 ** 20 + 1);
      return [lab.trace.x.length, ...messages.map((message) => message.match(/the limit is (.*?)\./)?.[1] ?? message)];
    });
    assert.deepEqual(data, [20, "2000000", "64 MB"]);
  },
);

pageTest(
  "after a trap it says so, keeps the text, and recovers; so does its neighbour",
  { html: SPY + ELEMENT + ELEMENT },
  async (page) => {
    const [before, editor] = [await pictures(page), page.getByRole("textbox", { name: "Problem" }).first()];
    const text = "minimize x^2 + 7y^2 subject to x >= 1";
    await page.evaluate(() => {
      const poison = () => {
        let left = 1;
        window.poisoned = (canvas) => lab.shadowRoot.contains(canvas) && left-- > 0;
      };
      lab.addEventListener("proxlab-change", poison, { once: true });
    });
    await editor.fill(text);
    assert.match(await page.getByRole("alert").innerText(), /has restarted\. Your text is kept/);
    assert.deepEqual([await editor.inputValue(), await pictures(page)], [text, before]);
    await editor.fill(`${text}.5`);
    const answers = await page.evaluate(() =>
      Promise.all(
        [...document.querySelectorAll("prox-lab")].map((one) => one.run().then(() => one.trace.x[0].toFixed(4))),
      ),
    );
    assert.deepEqual(answers, ["1.5000", "1.0000"]);
  },
);

pageTest(
  "ten thousand slider moves, and a hundred elements added and removed, leave memory flat",
  { html: SPY + ELEMENT },
  async (page) => {
    const devtools = await page.context().newCDPSession(page);
    const sizes = async () => {
      await devtools.send("HeapProfiler.collectGarbage");
      return {
        wasm: await page.evaluate(() => memories.reduce((sum, memory) => sum + memory.buffer.byteLength, 0)),
        heap: (await devtools.send("Runtime.getHeapUsage")).usedSize,
        nodes: (await devtools.send("Memory.getDOMCounters")).nodes,
      };
    };
    const use = (moves, elements) =>
      page.evaluate(
        async ([moves, elements]) => {
          for (let i = 0; i < moves; i++) {
            lab.setOption("r", 0.1 + Math.random());
            if (i % 10 === 0) lab.draw();
            if (i % 100 === 0) await new Promise(requestAnimationFrame);
          }
          for (let i = 0; i < elements; i++) {
            const other = document.createElement("prox-lab");
            document.body.prepend(other);
            await other.ready;
            other.draw();
            other.remove();
            await new Promise(requestAnimationFrame);
          }
        },
        [moves, elements],
      );
    await use(1000, 10);
    const before = await sizes();
    await use(10_000, 100);
    const after = await sizes();
    assert.ok(before.wasm > 0);
    // One element that stayed would hold 10 MB of wasm memory and 1,000 nodes.
    const growth = [after.wasm - before.wasm < 5e6, after.heap - before.heap < 2e6, after.nodes - before.nodes < 500];
    assert.deepEqual(growth, [true, true, true], JSON.stringify([before, after]));
  },
);

pageTest("markup stays text, in problems, names, options, views and links", { path: "" }, async (page) => {
  const markup = '"><img id="planted" src=x>';
  const scenes = [
    { problem: `minimize x^2 # ${markup}` },
    { problem: `minimize ${markup}` },
    { problem: "minimize x^2", method: markup },
    { problem: "minimize x^2", options: { [markup]: markup } },
    { problem: CORNER, options: { theta: markup } },
    { problem: CORNER, view: { panels: ["compare", "map"], map: [markup, markup], compare: [{ method: markup }] } },
    { problem: { lasso: { M: [[1], [2]], b: [1, 2], names: [markup], response: markup } } },
  ];
  for (const scene of scenes) {
    await page.evaluate((scene) => {
      lab.scene = scene;
      lab.draw();
    }, scene);
    assert.equal(await page.locator("#planted").count(), 0, JSON.stringify(scene));
  }
  await page.evaluate((markup) => (location.hash = markup), markup);
  await page.getByRole("alert").getByText("img").waitFor();
  assert.equal(await page.locator("#planted").count(), 0);
});

pageTest(
  "a drag that is too slow is coarsened, leaves nothing behind, and at rest is the full picture again",
  { html: ELEMENT },
  async (page) => {
    const meanwhile = await page.evaluate(async () => {
      const { putImageData } = CanvasRenderingContext2D.prototype;
      CanvasRenderingContext2D.prototype.putImageData = function (...args) {
        for (const until = performance.now() + 50; performance.now() < until; );
        putImageData.apply(this, args);
      };
      window.canvases = [...lab.shadowRoot.querySelectorAll("canvas")];
      const [slider, box] = lab.shadowRoot.querySelectorAll("[data-option=r] input");
      slider.dispatchEvent(new PointerEvent("pointerdown"));
      const [shown, coarseCharts] = [new Set(), new Set()];
      for (let i = 0; i < 31; i++) {
        lab.setOption("r", 1 + i / 10);
        await new Promise(requestAnimationFrame);
        shown.add(box.value);
        if (canvases[1].width === canvases[1].clientWidth) coarseCharts.add(canvases[1].toDataURL());
      }
      return { values: shown.size, coarseCharts: coarseCharts.size };
    });
    assert.ok(meanwhile.values === 31 && meanwhile.coarseCharts >= 20, JSON.stringify(meanwhile));
    await atRest(page);
    assert.equal(await page.locator("canvas").count(), 3);
    const rested = await page.evaluate(() => canvases.map((canvas) => canvas.toDataURL()));
    assert.ok((await pictures(page)).every((picture, i) => picture === rested[i]));
    assert.equal(await page.locator("[data-option=r] input[type=text]").inputValue(), "4");
  },
);

pageTest("a change to the controls alone paints no canvas", { html: ELEMENT }, async (page) => {
  await atRest(page);
  await page.evaluate(() => {
    const { putImageData } = CanvasRenderingContext2D.prototype;
    window.paintings = 0;
    CanvasRenderingContext2D.prototype.putImageData = function (...args) {
      paintings++;
      putImageData.apply(this, args);
    };
  });
  await page.locator("canvas").first().hover();
  await page.locator(".read-out").waitFor();
  await page.getByRole("button", { name: "Options" }).click();
  await atRest(page);
  assert.equal(await page.evaluate(() => paintings), 0);
  await page.evaluate(() => lab.step());
  await atRest(page);
  assert.equal(await page.evaluate(() => paintings), 1);
});

pageTest(
  "what is repainted in part, or has its numbers rewritten, is as if made anew",
  { html: ELEMENT },
  async (page) => {
    const differences = await page.evaluate(async () => {
      const look = ({ shadowRoot }) => [
        ...[...shadowRoot.querySelectorAll("canvas")].map((canvas) => canvas.toDataURL()),
        ...[...shadowRoot.querySelectorAll(".pseudocode, .status, .hint")].map(({ innerHTML }) =>
          innerHTML.replace(/<!--.*?-->/g, ""),
        ),
      ];
      const differences = [];
      for (const [name, value, step] of [
        ["r", 0.9, 1],
        ["r", 0.91, 1],
        ["beta", 1.3, 2],
        ["r", 1e-5, 2],
        ["r", 0.9, 9],
      ]) {
        lab.draw();
        lab.setOption(name, value);
        lab.scene = { ...lab.scene, view: { ...lab.scene.view, step } };
        lab.draw();
        const [old, fresh] = [look(lab), document.body.appendChild(document.createElement("prox-lab"))];
        fresh.scene = lab.scene;
        await fresh.ready;
        fresh.draw();
        differences.push(look(fresh).flatMap((part, i) => (part === old[i] ? [] : [i])));
        fresh.remove();
      }
      return differences;
    });
    assert.deepEqual(differences, [[], [], [], [], []]);
  },
);
