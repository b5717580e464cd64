/** The time to the first picture of one element: a cold cache, a slow line, and a host that compresses. */

import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { launch } from "../browser.ts";
import { ELEMENT_FILES } from "../build/sizes.ts";
import { contentType, listen, requestedPath } from "../server.ts";
import { root } from "../system.ts";

const LINE = { offline: false, latency: 60, downloadThroughput: 9e6 / 8, uploadThroughput: 1.5e6 / 8 };
const VISITS = 7;

/** The picture is on screen once the frame after `ready` has ended. */
const PAGE = `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
<script type="module" src="proxlab.js"></script><prox-lab></prox-lab>
<script>
  firstPicture = customElements.whenDefined("prox-lab")
    .then(() => document.querySelector("prox-lab").ready)
    .then(() => new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now())))));
</script>`;

/** The milliseconds from the start of navigation, for each visit. Each has a new browser, so no compiled code is kept. */
export async function firstPictures(): Promise<number[]> {
  const files = new Map(ELEMENT_FILES.map((name) => [`/${name}`, gzipSync(readFileSync(join(root, "dist", name)))]));
  files.set("/index.html", gzipSync(PAGE));
  const server = createServer((request, response) => {
    const path = requestedPath(request);
    response.writeHead(200, { "content-type": contentType(path), "content-encoding": "gzip" }).end(files.get(path));
  });
  const [url, times] = [await listen(server, 0), [] as number[]];
  while (times.length < VISITS) {
    const browser = await launch();
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    const devtools = await page.context().newCDPSession(page);
    await devtools.send("Network.enable");
    await devtools.send("Network.emulateNetworkConditions", LINE);
    // A browser that has just been started is still busy with itself.
    await page.waitForTimeout(1000);
    await page.goto(url);
    times.push(await page.evaluate("firstPicture"));
    await page.getByText("Converged").waitFor();
    await browser.close();
  }
  server.close();
  return times;
}
