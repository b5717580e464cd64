/** The widget in real JupyterLab. */

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { launch } from "../../scripts/browser.ts";
import { testEnvironment } from "../../scripts/python.ts";

const CELLS = [
  `import proxlab
lab = proxlab.show("minimize (x - a)^2 + y^2 subject to x + y <= 1", let={"a": 2}, method="multipliers", r=0.5)
lab`,
  `for n in range(9):
    display(proxlab.show(f"minimize (x - {n})^2 + y^2 subject to x <= 1", controls="minimal", lang="pt-BR"))`,
  'print("read:", lab.options["r"], lab.let["a"], lab.trace.x.round(3) + 0)',
  'lab.update(method="barrier", start=[-1, 0], k=1)',
];

const scratch = mkdtempSync(join(tmpdir(), "proxlab-"));
const notebookPath = join(scratch, "ten.ipynb");
const cells = CELLS.map((source, i) => ({
  id: `c${i}`,
  cell_type: "code",
  source,
  metadata: {},
  outputs: [],
  execution_count: null,
}));
const metadata = { kernelspec: { name: "python3", display_name: "Python 3" } };
writeFileSync(notebookPath, JSON.stringify({ nbformat: 4, nbformat_minor: 5, metadata, cells }));

const token = randomUUID();
const flags = [
  "--no-browser",
  "--ip=127.0.0.1",
  "--expose-app-in-browser",
  "--LabApp.news_url=None",
  "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
  "--LabApp.extension_manager=readonly",
  ...(process.getuid?.() === 0 ? ["--allow-root"] : []),
];
const folders = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"].map((name) => [
  name,
  join(scratch, `.${name}`),
]);
const env = { ...process.env, ...Object.fromEntries(folders), JUPYTER_TOKEN: token };
const jupyter = spawn(testEnvironment().program("jupyter-lab"), flags, { cwd: scratch, env });
const browser = await launch();
after(async () => {
  await browser.close();
  if (jupyter.kill()) await once(jupyter, "exit");
  rmSync(scratch, { recursive: true, force: true });
});

const url = await new Promise((resolve, reject) => {
  let log = "";
  jupyter.stderr.on("data", (text) => {
    log += text;
    const address = log.match(/http:\/\/127\.0\.0\.1:\d+\//);
    if (address) resolve(address[0]);
  });
  jupyter.on("exit", () => reject(new Error(log)));
});

test("ten widgets share one element, follow Python both ways, and leave a light notebook", async () => {
  const page = await browser.newPage({ viewport: { width: 1366, height: 900 } });
  page.setDefaultTimeout(120_000);
  const [foreign, largeMessages] = [[], []];
  page.on(
    "request",
    (request) => /^http/.test(request.url()) && !request.url().startsWith(url) && foreign.push(request.url()),
  );
  page.on("websocket", (socket) =>
    socket.on("framereceived", ({ payload }) => payload.length > 200_000 && largeMessages.push(payload.length)),
  );
  const open = async () => {
    await page.goto(`${url}lab/tree/ten.ipynb?token=${token}`);
    await page.waitForFunction(
      () => window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === "idle",
    );
  };
  const runCell = (index) =>
    page.evaluate(async (index) => {
      jupyterapp.shell.currentWidget.content.activeCellIndex = index;
      await jupyterapp.commands.execute("notebook:run-cell");
    }, index);
  const lab = page.locator("prox-lab").first();

  await open();
  await Promise.all([runCell(0), runCell(1)]);
  await page.waitForFunction(() => [...document.querySelectorAll("prox-lab")].filter((lab) => lab.scene).length === 10);
  await page.locator("prox-lab").nth(1).scrollIntoViewIfNeeded();
  await page.getByText("Convergiu").first().waitFor();
  assert.equal(largeMessages.length, 1);

  // Typed digits are JupyterLab's shortcuts for headings, and must reach the box instead.
  for (const [name, value] of [
    ["r", "0.25"],
    ["a", "3"],
  ]) {
    const box = lab.getByRole("textbox", { name: `${name}, typed`, exact: true });
    await box.fill("");
    await box.pressSequentially(value);
    await box.press("Enter");
  }
  const printed = page.locator(".jp-OutputArea-output", { hasText: "read:" });
  let tries = 0;
  do await runCell(2);
  while (!(await printed.innerText()).includes("0.25 3.0") && ++tries < 100);
  assert.equal((await printed.innerText()).trim(), "read: 0.25 3.0 [ 2. -1.]");

  await runCell(3);
  await page.waitForFunction(() => document.querySelector("prox-lab").scene.method === "barrier");
  assert.deepEqual(await lab.evaluate(({ scene }) => [scene.start, scene.view.step]), [[-1, 0], 1]);

  await page.evaluate(() => jupyterapp.shell.currentWidget.context.save());
  const saved = readFileSync(notebookPath, "utf8");
  assert.equal(saved.match(/"image\/svg\+xml"/g).length, 10);
  assert.ok(saved.length < largeMessages[0] / 2, `${saved.length} bytes`);

  // A page that is loaded again has lost the element, and gets it again.
  await open();
  await page.waitForFunction(() => document.querySelector("prox-lab")?.scene?.method === "barrier");
  assert.deepEqual(foreign, []);
});
