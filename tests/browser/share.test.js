/** Addresses, files and exports. */

import assert from "node:assert/strict";
import { copyFileSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { choose, files, HEAD, pageTest, pictures, press, ready, saved, scene, url } from "./page.js";
import { runProgram } from "./program.js";
import { atRest } from "./rest.js";

/** Makes a change, and waits for the address to follow. */
async function addressed(page, change) {
  await page.waitForFunction(() => location.hash.startsWith("#v1."));
  const before = page.url();
  await change();
  await page.waitForURL((address) => address.href !== before);
  await atRest(page);
}

pageTest("reload, back and a pasted link restore the same picture and step", {}, async (page) => {
  await addressed(page, () => choose(page, "two-firms"));
  await addressed(page, () => press(page, "Step forward"));
  const [first, link] = [await pictures(page), page.url()];
  await addressed(page, () => page.evaluate(() => lab.setOption("lambda", 0.4)));
  await page.goBack();
  await page.waitForFunction(() => lab.scene.options.lambda === 1.5);
  assert.deepEqual(await pictures(page), first);
  await page.reload();
  await ready(page);
  assert.deepEqual([await pictures(page), (await scene(page)).view.step], [first, 3]);
  await page.goto(`${url}#example/corner`);
  await page.waitForFunction(() => lab.scene.method === "smoothed-penalty");
  await page.goto(link);
  await page.waitForFunction(() => lab.scene.method === "interior-proximal");
});

pageTest(
  "a link that was cut short says so, and is left in the address",
  { path: "#v1.eJyrVspLzE1VslIqSS0u" },
  async (page) => {
    assert.match(await page.getByRole("alert").innerText(), /cut short/);
    await atRest(page);
    assert.ok(page.url().endsWith("0u"));
  },
);

pageTest("a whole drag is undone and redone at once", {}, async (page) => {
  const before = await scene(page);
  const box = await page.getByRole("slider", { name: "r", exact: true }).boundingBox();
  await page.mouse.move(box.x + 0.7 * box.width, box.y + 12);
  await page.mouse.down();
  await page.mouse.move(box.x + 0.2 * box.width, box.y + 12, { steps: 8 });
  await page.mouse.up();
  const after = await scene(page);
  await press(page, "Undo");
  assert.deepEqual((await scene(page)).options, before.options);
  await page.keyboard.press("Control+y");
  assert.deepEqual((await scene(page)).options, after.options);
  assert.notDeepEqual(before.options, after.options);
});

pageTest("both snippets show the scene with the chosen views, as the preview does", {}, async (page) => {
  await page.evaluate(() => lab.setOption("beta", 7));
  await press(page, "Share");
  await page.getByRole("checkbox", { name: "Convergence" }).uncheck();
  await page.getByLabel("Controls").selectOption("none");
  await page.waitForFunction(
    () => lab.shadowRoot.querySelector("prox-lab").shadowRoot.querySelectorAll("canvas").length === 2,
  );
  files["/pasted.html"] =
    HEAD + (await page.getByLabel("Element").inputValue()) + (await page.getByLabel("iframe").inputValue());
  await page.goto(`${url}pasted.html`);
  for (const frame of page.frames()) {
    await ready(frame);
    assert.deepEqual([(await scene(frame)).options.beta, (await pictures(frame)).length], [7, 2]);
  }
});

pageTest("data too large for a link are shared as a file, and survive a reload", {}, async (page) => {
  await page.evaluate(
    () =>
      (lab.scene = {
        problem: { lasso: { b: Array.from({ length: 3000 }, (_, i) => Math.sin(i)), A: "differences" } },
      }),
  );
  await page.waitForURL(/too-large/);
  await page.reload();
  await ready(page);
  await press(page, "Share");
  await page.getByText(/too large for a link/).waitFor();
  const path = await saved(page, () => press(page, "Save the scene"));
  assert.equal(JSON.parse(readFileSync(path, "utf8")).problem.lasso.b.length, 3000);
});

pageTest("a saved scene opens again, and a downloaded page opens from disk and saves itself", {}, async (page) => {
  await page.getByRole("textbox", { name: "Problem" }).fill("minimize (x - 7)^2 # </script><b>$&");
  const { problem } = await scene(page);
  await press(page, "More");
  const file = await saved(page, () => press(page, "Save the scene"));
  await choose(page, "jamming");
  await press(page, "More");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Open a file…")]);
  await chooser.setFiles(file);
  await page.waitForFunction((problem) => lab.scene.problem === problem, problem);
  for (let generation = 0; generation < 2; generation++) {
    await press(page, "More");
    const path = await saved(page, () => press(page, "Download as a page"));
    copyFileSync(path, `${path}.html`);
    await page.goto(pathToFileURL(`${path}.html`).href);
    await page.waitForFunction((problem) => document.querySelector("prox-lab").scene?.problem === problem, problem);
  }
});

pageTest("figures, animations and tables are exported, and the command line draws the same SVG", {}, async (page) => {
  const input = JSON.stringify(await scene(page));
  const proxlab = (...args) => runProgram(args, input);
  await press(page, "More");
  await press(page, "Export…");
  const exported = async (name) => readFileSync(await saved(page, () => press(page, name)));
  assert.equal(String(await exported("SVG")), proxlab("plot", "-"));
  assert.equal(
    String(await exported("Table (LaTeX)"))
      .split("\n")
      .slice(0, 12)
      .join(),
    proxlab("run", "-", "--latex").split("\n").slice(0, 12).join(),
  );
  assert.match(String(await exported("Table (CSV)")), /^k,x,y,value/);
  const { steps } = JSON.parse(await exported("Trace (JSON)"));
  await page.getByLabel("View", { exact: true }).selectOption("penalty");
  assert.equal((await exported("PNG")).readUInt32BE(16), 3 * 484);
  const gif = [...(await exported("Animation (GIF)"))];
  const count = await page.evaluate(async (gif) => {
    const decoder = new ImageDecoder({ data: Uint8Array.from(gif), type: "image/gif" });
    await Promise.all([decoder.tracks.ready, decoder.completed]);
    return decoder.tracks.selectedTrack.frameCount;
  }, gif);
  assert.ok(count > 12 && count <= steps.length);
  assert.deepEqual(await scene(page), JSON.parse(input));
});
