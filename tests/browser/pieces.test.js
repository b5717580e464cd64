/** The wasm in pieces: it computes what the whole does, and an element fetches little and never waits for it. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import bindings from "../../target/web/bindings.js";
import { Unpacker } from "../../www/packing/unpack.ts";
import { CORNER, files, HEAD, PHONE, pageTest, ready, SCRIPT, url } from "./page.js";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url));
const packedFile = (n) => new Uint8Array(read(`dist/proxlab${n ? `-${n}` : ""}.wasm`));

test("a file that is cut short, from another build or a server's error page is refused with its cause", () => {
  const unpacker = new Unpacker();
  const [piece, foreign] = [packedFile(1), packedFile(1)];
  foreign[15] ^= 1;
  assert.throws(() => unpacker.unpack(read("dist/index.html")), /not arrived as it was built/);
  assert.throws(() => unpacker.unpack(packedFile(0).slice(0, -9)), /not arrived as it was built/);
  unpacker.unpack(packedFile(0));
  assert.throws(() => unpacker.unpack(foreign), /different builds/);
  assert.ok(WebAssembly.validate(piece) && WebAssembly.validate(unpacker.unpack(piece)));
});

test("pieces that are unpacked by turns come out as they do one after another", () => {
  const unpacker = new Unpacker();
  unpacker.unpack(packedFile(0));
  const numbers = [1, 2, 3, 4];
  const works = numbers.map((n) => unpacker.unpacking(packedFile(n)));
  const results = works.map(() => undefined);
  let turns = 0;
  for (; results.includes(undefined); turns++)
    for (const [i, work] of works.entries()) results[i] ??= work.next().value;
  assert.ok(turns > 3);
  assert.deepEqual(
    results,
    numbers.map((n) => unpacker.unpack(packedFile(n))),
  );
});

test("on scenes and refusals that the build never tried, the pieces agree with the whole to the last digit", () => {
  const [whole, modules] = [new WebAssembly.Module(read("target/web/whole.wasm")), []];
  const unpacker = new Unpacker();
  const file = (n) => (modules[n] ??= new WebAssembly.Module(unpacker.unpack(packedFile(n))));
  const outcome = (engine, scene) => {
    try {
      const lab = new engine.Lab(JSON.stringify(scene));
      lab.setView(JSON.stringify({ step: lab.reach(3) }));
      return [lab.outline(), lab.describe(true), lab.record("json"), lab.svg(""), lab.link()];
    } catch (thrown) {
      if (thrown instanceof Error) throw thrown;
      return thrown;
    }
  };
  const cases = readdirSync(new URL("../cases", import.meta.url))
    .filter((name) => name.endsWith(".json"))
    .flatMap((name) => JSON.parse(read(`tests/cases/${name}`)));
  const plain = bindings(whole, () => {});
  assert.ok(cases.length > 200);
  for (const { name, scene } of cases) {
    // A new instance has no piece, so a constant that went into the wrong one is missed.
    const cut = bindings(file(0), (number, core) => new WebAssembly.Instance(file(number), { core }));
    assert.deepEqual(outcome(cut, scene), outcome(plain, scene), name);
  }
});

/** Notes each blocking request in `waits`. */
const SPY = `<script>
  waits = [];
  const { open } = XMLHttpRequest.prototype;
  XMLHttpRequest.prototype.open = function (...args) { waits.push(String(args[1])); open.apply(this, args); };
</script>`;

async function visit(page, html) {
  files["/one.html"] = `${HEAD}${SPY}${SCRIPT}${html}`;
  await page.goto(`${url}one.html`);
  await ready(page);
}

pageTest("a penalty example, played and dragged, downloads at most 300 KB", { path: null }, async (page, requests) => {
  for (const html of [
    "<prox-lab></prox-lab>",
    `<prox-lab start="0, 0.5" options="r=0.5 beta=2">${CORNER}</prox-lab>`,
  ]) {
    requests.length = 0;
    await visit(page, html);
    await page.getByRole("button", { name: "Step forward" }).click();
    await page.locator("[data-option=r] input[type=range]").click();
    await page.locator("canvas").first().hover();
    await page.evaluate(() => lab.run().then(() => [lab.draw(), lab.trace]));
    const own = requests.filter((path) => path.startsWith("proxlab")).sort();
    assert.ok(own.includes("proxlab.wasm"));
    assert.ok(own.reduce((sum, name) => sum + gzipSync(read(`dist/${name}`)).length, 0) <= 300_000);
  }
});

pageTest("on fine pixels, no slider, pan or key makes a blocking request", { path: null, ...PHONE }, async (page) => {
  for (const preset of ["corner", "central-path", "ulloa-1", "armijo", "two-firms", "admm-dual"]) {
    await visit(page, `<prox-lab preset="${preset}"></prox-lab>`);
    await page.evaluate(() => {
      const [main, slider, editor] = ["canvas", "[data-option] [type=range]", "textarea"].map((one) =>
        lab.shadowRoot.querySelector(one),
      );
      const enter = (input, value) => {
        Object.assign(input, { value }).dispatchEvent(new Event("input"));
        lab.draw();
      };
      for (const share of [0.3, 0.5, 0.7]) enter(slider, slider.min * (1 - share) + slider.max * share);
      enter(editor, editor.value.replace(/\d/, "$&.0"));
      const { left, top } = main.getBoundingClientRect();
      const point = (type, at) => main.dispatchEvent(new PointerEvent(type, { clientX: left + at, clientY: top + 9 }));
      point("pointerdown", 9);
      // Each writes the window's numbers out.
      for (let i = 0; i < 300; i++) [point("pointermove", 9 + i / 7), lab.scene];
      lab.draw();
    });
    assert.deepEqual(await page.evaluate(() => waits), [], preset);
  }
});

pageTest("a typed problem of any family is first drawn without a blocking request", { path: null }, async (page) => {
  for (const problem of [
    "min max(x^2, (x-1)^2 + y^2, 3y)",
    "min cosh(x) + y^4 - y",
    "field (x - y, x + 3y) st x >= 1",
  ]) {
    const scene = `<script>document.querySelector("prox-lab").scene = ${JSON.stringify({ problem })}</script>`;
    for (const html of [`<prox-lab problem="${problem}"></prox-lab>`, `<prox-lab></prox-lab>${scene}`]) {
      await visit(page, html);
      await page.getByText("Converged").waitFor();
      assert.deepEqual(await page.evaluate(() => waits), [], html);
    }
  }
});

pageTest(
  "every example, loaded alone, finds its pieces and ends as the native program does",
  { path: "" },
  async (page) => {
    const ids = await page
      .getByLabel("Examples")
      .locator("option:enabled")
      .evaluateAll((all) => all.map(({ value }) => value));
    assert.ok(ids.length > 50);
    const waited = [];
    for (const id of ids.filter((id) => !["large-lasso", "long-signal"].includes(id))) {
      await visit(page, `<prox-lab preset="${id}"></prox-lab>`);
      const [scene, trace] = await page.evaluate(async () => {
        await lab.run();
        lab.draw();
        return [lab.scene, lab.trace];
      });
      const command = ["run", "--locked", "-q", "--bin", "proxlab", "--", "run", "-", "--json"];
      const native = JSON.parse(execFileSync("cargo", command, { input: JSON.stringify(scene), maxBuffer: 1e8 }));
      assert.deepEqual([trace.status, await page.getByRole("alert").count()], [native.status, 0], id);
      if (trace.status === "converged")
        assert.ok(Math.abs(trace.value - native.value) <= 1e-6 * (1 + Math.abs(native.value)), id);
      waited.push(...(await page.evaluate(() => waits)));
    }
    // A label that only one size of picture has room for may still be missed.
    assert.ok(waited.length < ids.length / 10, waited.join());
  },
);
