/** Loading the wasm: what is downloaded, what shows meanwhile, what a failure says, and what needs no network. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { ELEMENT_FILES } from "../../scripts/build/sizes.ts";
import { CORNER, files, HEAD, pageTest, press, ready, SCRIPT, url } from "./page.js";

const built = (name) => readFileSync(new URL(`../../dist/${name}`, import.meta.url));
const ELEMENT = "<prox-lab></prox-lab>";
files["/one.html"] = HEAD + SCRIPT + ELEMENT;

/** Valid wasm that differs only in its build's id, with which the file ends. */
function wasmOfAnotherBuild() {
  const bytes = built("proxlab.wasm");
  bytes[bytes.length - 1] = "z".charCodeAt(0);
  return bytes;
}

/** Answers the first requests for the wasm with `answers`, and later ones with the real file. */
async function openWith(page, ...answers) {
  await page.route("**/proxlab.wasm", (route) => (answers.shift() ?? ((route) => route.continue()))(route));
  await page.goto(`${url}one.html`);
  await ready(page);
}

const anotherBuild = (route) => route.fulfill({ body: wasmOfAnotherBuild(), contentType: "application/wasm" });

pageTest(
  "an element downloads its script, the wasm and the font, and nothing else",
  { html: ELEMENT },
  async (page, requests) => {
    await page.getByText("Converged").waitFor();
    assert.deepEqual(requests.filter((path) => path.startsWith("proxlab")).sort(), ELEMENT_FILES);
  },
);

pageTest(
  "with the network cut, every released example and every dialog opens",
  { html: ELEMENT },
  async (page, requests) => {
    await page.getByText("Converged").waitFor();
    await page.context().setOffline(true);
    requests.length = 0;
    const menu = page.getByLabel("Examples");
    const ids = await menu.locator("option:enabled").evaluateAll((all) => all.map(({ value }) => value));
    const released = JSON.parse(readFileSync(new URL("../format-1/examples.json", import.meta.url)));
    assert.deepEqual(
      released.filter((id) => !ids.includes(id)),
      [],
    );
    for (const id of ids) {
      await menu.selectOption(id);
      const seen = await page.evaluate(() => {
        lab.draw();
        const [alert, canvas] = ["[role=alert]", "canvas"].map((selector) => lab.shadowRoot.querySelector(selector));
        const pixels = new Uint32Array(
          canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer,
        );
        return { alert: alert?.textContent ?? "", isDrawn: pixels.some((pixel) => pixel !== pixels[0]) };
      });
      assert.deepEqual([await menu.inputValue(), seen], [id, { alert: "", isDrawn: true }]);
    }
    await menu.selectOption("corner");
    for (const name of ["Data", "Share", "More"]) {
      await press(page, name);
      await page.getByRole("dialog").waitFor();
      await page.keyboard.press("Escape");
    }
    assert.deepEqual(requests, []);
  },
);

pageTest("while the wasm arrives, a bar shows how much has", { path: null }, async (page, _requests, faults) => {
  const wasm = built("proxlab.wasm");
  let finish;
  const slowHost = createServer(({ url }, response) => {
    const type = { "/": "text/html", "/proxlab.js": "text/javascript", "/proxlab.wasm": "application/wasm" }[url];
    response.writeHead(200, { "content-type": type ?? "application/octet-stream" });
    if (url !== "/proxlab.wasm") return response.end(url === "/" ? files["/one.html"] : built(url.slice(1)));
    response.write(wasm.subarray(0, wasm.length >> 1));
    finish = () => response.end(wasm.subarray(wasm.length >> 1));
  });
  await new Promise((resolve) => slowHost.listen(0, "127.0.0.1", resolve));
  const origin = `http://127.0.0.1:${slowHost.address().port}/`;
  try {
    await page.goto(origin, { waitUntil: "domcontentloaded" });
    const bar = await page.getByRole("progressbar", { name: "Loading proxlab…" }).elementHandle();
    await page.waitForFunction((bar) => Math.abs(bar.value - 0.5) < 0.001, bar);
    finish();
    await page.getByText("Converged").waitFor();
  } finally {
    slowHost.closeAllConnections();
    slowHost.close();
  }
  faults.splice(0, faults.length, ...faults.filter((fault) => !fault.startsWith(origin)));
});

pageTest("a cached wasm of another build is fetched anew", { path: null }, async (page) => {
  await openWith(page, anotherBuild);
  await page.getByText("Converged").waitFor();
});

pageTest("if the server's is of another build too, it says to reload", { path: null }, async (page, requests) => {
  await openWith(page, anotherBuild, anotherBuild);
  assert.match(await page.getByRole("alert").innerText(), /two versions\. Reload the page/);
  assert.equal(requests.filter((path) => path === "proxlab.js").length, 2, "the cached script is replaced");
});

pageTest(
  "a failed download says that it is one, and a later element tries again",
  { path: null },
  async (page, _requests, faults) => {
    for (const fail of [
      (route) => route.abort(),
      (route) => route.fulfill({ status: 404 }),
      (route) => route.fulfill({ body: "<h1>Sign in to the campus network</h1>", contentType: "text/html" }),
      (route) => route.fulfill({ body: built("proxlab.wasm").subarray(0, 100_000), contentType: "application/wasm" }),
    ]) {
      await openWith(page, fail, fail);
      assert.match(await page.getByRole("alert").innerText(), /could not be downloaded.*proxlab\.wasm/);
    }
    await page.evaluate(() => document.body.prepend(document.createElement("prox-lab")));
    await page.getByText("Converged").waitFor();
    faults.splice(0, faults.length, ...faults.filter((fault) => !fault.startsWith("Failed to load resource")));
  },
);

pageTest(
  "a bug in the page neither blames the input nor restarts the engine",
  { html: `<prox-lab problem="${CORNER}"></prox-lab>` },
  async (page, _requests, faults) => {
    await page.getByRole("textbox", { name: "Problem" }).fill("minimize (x - 3)^2");
    await page.evaluate(() => {
      lab.draw();
      WebAssembly.Instance = undefined;
      const { getComputedStyle } = window;
      window.getComputedStyle = () => {
        window.getComputedStyle = getComputedStyle;
        throw new TypeError("a slip in the page");
      };
      lab.draw();
    });
    assert.match(await page.getByRole("alert").innerText(), /a fault of its own.*a slip in the page/);
    assert.deepEqual(faults.splice(0), ["a slip in the page"]);
    await press(page, "Undo");
    assert.equal(await page.evaluate(() => lab.scene.problem), CORNER);
  },
);

pageTest("a panic shows its message, and the engine restarts", { html: ELEMENT }, async (page, _requests, faults) => {
  await page.evaluate(() => {
    // No input is known to panic, so this asks the wasm for a picture that no memory could hold.
    const { scene } = lab[Symbol.for("proxlab.internals")].session;
    scene.attempt("scene", (inner) => inner.paint(0, document.createElement("canvas"), 400, 400, 100, 0));
  });
  assert.match(await page.getByRole("alert").innerText(), /has restarted[\s\S]*panicked at[\s\S]*capacity overflow/);
  assert.match(faults.splice(0).join(), /panicked at/);
  assert.equal(await page.evaluate(() => lab.run().then(() => lab.trace.status)), "converged");
});
