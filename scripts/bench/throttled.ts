/** Makes each gesture as a user would, with the mouse or the keys, in a page just opened on a slowed processor. */

import { setTimeout as sleep } from "node:timers/promises";
import type { JSHandle, Page } from "playwright-core";
import type { ProxLabElement } from "../../www/types/api.ts";
import { withBlocks } from "./blocks.ts";
import { type GESTURES, type Grip, MOVES, PROBLEM, SLIDER } from "./cases.ts";
import { median } from "./timing.ts";

/** The milliseconds between keys. Some follow closely, and some stand on their own. */
const PAUSES = [40, 80, 120, 400];

/** Finds what `grip` stands for, and returns the gesture. A locator would run a long script of its own in the page. */
async function aim(page: Page, lab: JSHandle<ProxLabElement>, grip: Grip): Promise<() => Promise<void>> {
  const selector = grip === "editor" ? "textarea" : grip === "slider" ? SLIDER : "canvas";
  const target = await lab.evaluateHandle(
    (lab, selector) => lab.shadowRoot?.querySelector(selector) as Element,
    selector,
  );
  const box: DOMRect = await target.evaluate((target) => target.getBoundingClientRect().toJSON());
  const [x, y, dx, dy] = typeof grip === "string" ? [0.4 * box.width, box.height / 2, 1.5, 0] : [...grip, 3, -2];
  return async () => {
    await page.mouse.move(box.x + x, box.y + y);
    await sleep(200);
    await page.mouse.down();
    const moves: Promise<void>[] = [];
    // A mouse does not wait for the page.
    for (let i = 0.5; grip !== "editor" && i <= MOVES; i += 0.5) {
      moves.push(page.mouse.move(box.x + x + dx * i, box.y + y + dy * i));
      await sleep(16);
    }
    await Promise.all(moves);
    await page.mouse.up();
    if (grip !== "editor") return;
    await target.evaluate(
      (editor, at) => (editor as HTMLTextAreaElement).setSelectionRange(at, at),
      PROBLEM.indexOf(")"),
    );
    for (const [i, key] of [...".14159265358979323846"].entries())
      await page.keyboard.press(key, { delay: PAUSES[i % PAUSES.length] });
  };
}

/**
 * The median milliseconds from one main picture to the next, and the longest block of input from the pointer's arrival
 * until all is sharp again. `url` is a page with nothing but the script, and `style` sizes the element.
 */
export async function throttled(
  page: Page,
  url: string,
  [name, scene, views, grip]: (typeof GESTURES)[number],
  style: string,
): Promise<[number, number]> {
  await (await page.context().newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: 4 });
  await page.goto(url);
  const lab = await page.evaluateHandle(
    async ({ scene, views, style }): Promise<ProxLabElement> => {
      const lab = document.createElement("prox-lab");
      lab.style.cssText = style;
      if (views) lab.setAttribute("views", views);
      if (typeof scene === "string") lab.setAttribute("preset", scene);
      else lab.scene = scene;
      await document.body.appendChild(lab).ready;
      return lab;
    },
    { scene, views, style },
  );
  await sleep(1500);
  const times = await lab.evaluateHandle((lab) => {
    const [main, times] = [lab.shadowRoot?.querySelector("canvas")?.getContext("2d"), [] as number[]];
    const { putImageData } = CanvasRenderingContext2D.prototype;
    if (main)
      main.putImageData = (...all: unknown[]) => [
        times.push(performance.now()),
        Reflect.apply(putImageData, main, all),
      ];
    return times;
  });
  const written = (): Promise<string> => lab.evaluate((lab) => JSON.stringify(lab.scene));
  const [before, perform] = [await written(), await aim(page, lab, grip)];
  const [, [block = Number.NaN]] = await withBlocks(page, async () => {
    await page.evaluate("performance.mark('watch begins')");
    await perform();
    await sleep(1200);
    await page.evaluate("performance.mark('watch ends')");
  });
  if ((await written()) === before) throw new Error(`${name} changed nothing`);
  const all = await times.jsonValue();
  return [median(all.slice(1).map((time, i) => time - (all[i] ?? 0))), block];
}
