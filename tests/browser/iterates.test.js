/** A student's own iterates: pasted or dropped, compared with the run, and kept in the scene. */

import assert from "node:assert/strict";
import { pageTest, pictures, press, scene } from "./page.js";

const BOWL = {
  problem: "minimize (x-1)^2 + 4(y+2)^2 + xy",
  method: "proximal-gradient",
  options: { step: 0.1 },
  start: [3, 1],
};

/** The gradient method on the bowl, with the length `step(k)`. */
function descend(count, step, start = BOWL.start) {
  const points = [start];
  for (let k = 1; k <= count; k++) {
    const [x, y] = points.at(-1);
    points.push([x - step(k) * (2 * (x - 1) + y), y - step(k) * (8 * (y + 2) + x)]);
  }
  return points;
}

const csv = (points) => `k,x1,x2\n${points.map((x, k) => [k, ...x.map((v) => v.toFixed(4))].join()).join("\n")}`;
const card = (page) => page.locator(".path-card");
const reports = (page) => page.evaluate(() => document.querySelector("prox-lab").trace.paths);

function open(page, changes = {}) {
  return page.evaluate((scene) => Object.assign(document.querySelector("prox-lab"), { scene }).draw(), {
    ...BOWL,
    ...changes,
  });
}

async function paste(page, text) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await page.locator("canvas").first().focus();
  await page.keyboard.press("Control+V");
}

async function compare(page) {
  await press(page, "Compare with the run");
  await page.getByRole("dialog").waitFor({ state: "detached" });
}

const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };

pageTest("a pasted table is drawn, and its first wrong step is named", CLIPBOARD, async (page) => {
  await open(page);
  await paste(page, csv(descend(8, (k) => (k === 3 ? 0.05 : 0.1))));
  await compare(page);
  assert.match(await card(page).innerText(), /first differs at step 3.*right direction/s);
  const saved = await scene(page);
  assert.equal(saved.view.step, 3);
  const drawn = await pictures(page);

  await press(page, "Promises");
  await page.locator(".tab .path-name").waitFor();
  await press(page, "Table");
  await page.getByRole("cell", { name: /≠/ }).waitFor();
  await press(page, "Table");
  await press(page, "Compare");
  await press(page, "Remove mine");
  await card(page).waitFor({ state: "detached" });
  assert.notDeepEqual(await pictures(page), drawn);
  await press(page, "Undo");
  await card(page).waitFor();
  assert.deepEqual((await scene(page)).paths, saved.paths);
});

pageTest("a dropped table that could be data too is asked about", {}, async (page) => {
  await open(page);
  const text = descend(8, () => 0.03, [0, 4])
    .map((x) => x.join(" "))
    .join("\n");
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "run.txt"));
    return transfer;
  }, text);
  await page.locator(".lab").dispatchEvent("drop", { dataTransfer });
  await press(page, "Data: fit a model");
  await page.getByRole("button", { name: "Use this table" }).waitFor();
  await page.getByRole("combobox", { name: "It holds" }).selectOption("iterates");
  await compare(page);
  assert.deepEqual((await scene(page)).start, [0, 4]);

  await card(page).getByRole("button", { name: /^Use/ }).click();
  assert.equal((await scene(page)).options.step, 0.03);
  assert.equal((await reports(page))[0].differs_at, null);
});

pageTest("the timeline reaches the end of a path that is longer than the run", {}, async (page) => {
  await open(page, { options: { step: 0.1, max_steps: 4 }, paths: [{ name: "<b>", x: descend(9, () => 0.1) }] });
  await press(page, "Go to the last step");
  await page.getByText("step 9 of 9", { exact: true }).waitFor();
  await press(page, "Back one step");
  assert.equal((await scene(page)).view.step, 8);
  assert.match(await page.locator(".path-line").innerText(), /^<b>: It agrees with the method up to step 4/);
});

pageTest("a path outlasts a problem that it does not fit", {}, async (page) => {
  await open(page, { paths: [{ x: descend(5, () => 0.1) }] });
  const editor = page.getByRole("textbox", { name: "Problem" });
  await editor.fill("minimize (x-1)^2");
  await page.getByText("It does not fit this problem.").waitFor();
  await editor.fill(BOWL.problem);
  await page.getByText("It agrees with the method up to step 5.").waitFor();
});
