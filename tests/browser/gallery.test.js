/** The gallery of examples. */

import assert from "node:assert/strict";
import { PHONE, pageTest, press, ready } from "./page.js";
import { atRest } from "./rest.js";

function found(page) {
  return page.locator(".cards a:visible").evaluateAll((links) => links.map(({ hash }) => hash.split("/")[1]));
}

pageTest("the lab leads to the gallery, which has every example and the app's navigation", {}, async (page) => {
  const presets = await page.locator(".title option:enabled").evaluateAll((all) => all.map(({ value }) => value));
  await page.getByRole("link", { name: "Gallery" }).click();
  await page.waitForFunction(() => document.querySelector(".cards canvas")?.width === 480);
  assert.deepEqual((await found(page)).sort(), presets.sort());
  assert.equal(await page.title(), "Gallery · proxlab");
  await page.locator(".cards a").last().scrollIntoViewIfNeeded();
  assert.ok((await page.getByRole("link", { name: "The lab" }).boundingBox()).y >= 0);
  await page.getByRole("link", { name: /Jamming at a kink/ }).click();
  await page.waitForFunction(() => !lab.hidden && lab.scene.method === "minimax-steepest");
});

pageTest(
  "the search knows titles, methods by any name, and words without accents",
  { path: "?lang=pt-BR#gallery" },
  async (page) => {
    const search = async (words) => {
      await page.getByRole("searchbox").fill(words);
      return found(page);
    };
    assert.ok((await search("nesterov")).includes("momentum"));
    assert.ok((await search("PROJECAO")).includes("prox-of-a-set"));
    assert.deepEqual(await search("dykstra correc"), ["dykstra"]);
    assert.deepEqual(await search("<b>(.*zzz"), []);
    assert.equal(await page.locator(".jumps button:enabled").count(), 0);
  },
);

for (const [device, options] of Object.entries({ laptop: {}, phone: PHONE })) {
  pageTest(
    `on a ${device} a button jumps to its group, and Back and a reload keep the place`,
    { path: "#gallery", ...options },
    async (page) => {
      await page.getByRole("searchbox").fill("t");
      const group = page.locator(".gallery section:visible").nth(3);
      await press(page, await group.locator("h2").innerText());
      const [bar, section] = [await page.locator(".finder").boundingBox(), await group.boundingBox()];
      assert.ok(bar.y >= 0 && Math.abs(section.y - bar.y - bar.height) < 2);

      const place = async () => [await page.getByRole("searchbox").inputValue(), await page.evaluate(() => scrollY)];
      const before = await place();
      const example = await group.locator("a:visible").first().getAttribute("href");
      await group.locator("a:visible").first().click();
      await page.waitForFunction(() => !lab.hidden);
      await atRest(page);
      await page.goBack();
      await page.locator(`a[href="${example}"]:focus`).waitFor();
      assert.deepEqual(await place(), before);
      await page.reload();
      await ready(page);
      assert.deepEqual(await place(), before);
    },
  );
}
