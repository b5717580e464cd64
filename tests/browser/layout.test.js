/** Where the figures and the controls stand: the large view, a phone, a low frame, and a presentation. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { CORNER, choose, onScreen, PHONE, pageTest, press, ready, saved, scene, touchDrag } from "./page.js";
import { atRest } from "./rest.js";

/** The panels of the figures on view, the large one first. */
function panels(page) {
  return page.evaluate(() => {
    lab.draw();
    const canvases = [...lab.shadowRoot.querySelectorAll("canvas")].filter((canvas) => canvas.clientWidth > 0);
    return canvases.map((canvas) => `${canvas.dataset.panel}${canvas.closest(".main") ? " large" : ""}`);
  });
}

function presetsOf(page) {
  return page.locator(".title option:enabled").evaluateAll((all) => all.map(({ value }) => value));
}

async function present(page) {
  await press(page, "More");
  await press(page, "Present");
  await page.locator(".presenting canvas:focus").waitFor();
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

pageTest("a click swaps a chart with the level sets, and the link, Undo and an export follow", {}, async (page) => {
  await press(page, "Enlarge: Convergence");
  assert.deepEqual(await panels(page), ["2 large", "1", "0"]);
  await atRest(page);
  await press(page, "Undo");
  assert.deepEqual(await panels(page), ["0 large", "1", "2"]);
  await press(page, "Redo");
  await atRest(page);
  await page.reload();
  await ready(page);
  assert.equal((await scene(page)).view.main, "convergence");
  assert.deepEqual(await panels(page), ["2 large", "1", "0"]);

  await press(page, "More");
  await press(page, "Export…");
  const svg = readFileSync(await saved(page, () => press(page, "SVG")), "utf8");
  assert.ok(svg.indexOf("Convergence") < svg.indexOf("Level sets"));
});

pageTest("V takes the views in turn, and the large place keeps to its menu", {}, async (page) => {
  await page.locator("canvas").first().focus();
  for (const expected of [
    ["1 large", "0", "2"],
    ["2 large", "1", "0"],
    ["0 large", "1", "2"],
    ["1 large", "0", "2"],
  ]) {
    await page.keyboard.press("v");
    assert.deepEqual(await panels(page), expected);
  }
  await page.getByLabel("Chart 1").selectOption("surface");
  assert.equal((await scene(page)).view.main, "surface");
  await page.evaluate(() => lab.draw());
  await page.getByLabel("Chart 2").selectOption("surface");
  assert.equal((await scene(page)).view.main, "convergence");
  assert.deepEqual(await panels(page), ["1 large", "0", "2"]);
});

pageTest("each view keeps its gestures in the other's place", {}, async (page) => {
  await press(page, "Enlarge: Penalty curve");
  await panels(page);
  await press(page, "Enlarge: Convergence");
  await atRest(page);
  const chart = await page.locator(".main canvas").boundingBox();
  await page.mouse.click(chart.x + 0.97 * chart.width, chart.y + chart.height / 2);
  const { step } = (await scene(page)).view;
  assert.ok(step >= (await page.evaluate(() => lab.run().then(() => lab.trace.steps.length - 2))));

  await atRest(page);
  const { start } = await scene(page);
  await drag(page, await onScreen(page, start), await onScreen(page, [0.4, 0.9]));
  const moved = (await scene(page)).start;
  assert.ok(Math.hypot(moved[0] - 0.4, moved[1] - 0.9) < 0.03, String(moved));
});

pageTest("an embed has the scene's large view, and a chart alone is large", { path: "embed.html" }, async (page) => {
  await page.evaluate((problem) => {
    lab.setAttribute("controls", "minimal");
    lab.scene = { problem, method: "smoothed-penalty", view: { main: "penalty" } };
  }, CORNER);
  for (const [views, expected] of [
    ["levels,convergence,penalty", ["2 large", "1", "0"]],
    ["levels,convergence", ["0 large", "1"]],
    ["convergence,penalty", ["2 large", "1"]],
    ["convergence,multipliers", ["1", "2"]],
    ["convergence", ["1 large"]],
  ]) {
    await page.evaluate((views) => lab.setAttribute("views", views), views);
    assert.deepEqual(await panels(page), expected, views);
  }
});

/** What is wrong with the presentation of each scene, by its name. */
function presentationFaults(scenes) {
  const all = (selector) => [...lab.shadowRoot.querySelectorAll(selector)];
  const scrolls = (box) => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1;
  const isInView = (node) => {
    const { top, bottom, right } = node.getBoundingClientRect();
    return top >= 0 && bottom <= innerHeight + 1 && right <= innerWidth + 1;
  };
  return scenes.flatMap((given) => {
    if (typeof given === "string") lab.setAttribute("preset", given);
    else lab.scene = given;
    // Maps take many runs to draw, and their size is the same with short ones.
    if (/-map/.test(JSON.stringify(lab.scene.view))) lab.setOption("max_steps", 2);
    lab.draw();
    const height = (node) => node.getBoundingClientRect().height;
    const faults = {
      scrolls: [lab, ...all(".figures, .main .checklist, .controls, .status")].some(scrolls),
      "statement cut off": all(".statement").some((box) => box.scrollWidth > box.clientWidth + 1),
      "out of view": !all("canvas, .statement .line, .field, .timeline, .status").every(isInView),
      "small picture": all("canvas").some((canvas) => height(canvas) < 0.14 * innerHeight),
      "small type": height(all("button.play")[0]) < 34,
      "no method": !all(".method-name")[0]?.textContent,
    };
    return Object.keys(faults).flatMap((fault) => (faults[fault] ? `${given.problem ?? given}: ${fault}` : []));
  });
}

const CROWDED = {
  problem: `minimize (x - a)^2 + (y - b)^2 + c x y + d x + e y
    subject to ${Array.from({ length: 12 }, (_, i) => `${i + 1}x + ${12 - i}y <= ${20 + i}`).join(", ")}
    ${[..."abcd"].map((name) => `let ${name} = 1 in [0, 1.5]`).join("\n")}`,
};

for (const [width, height] of [
  [1366, 768],
  [1920, 1080],
]) {
  pageTest(
    `every example is presented whole at ${width} × ${height}`,
    { viewport: { width, height } },
    async (page) => {
      const presets = await presetsOf(page);
      await present(page);
      assert.deepEqual(await page.evaluate(presentationFaults, [...presets, CROWDED]), []);
    },
  );
}

pageTest(
  "a presentation names its method, and the clicker steps after a value is typed or dragged",
  {},
  async (page) => {
    await present(page);
    await page.getByRole("heading", { name: "Smoothed penalty" }).waitFor();
    const { step } = (await scene(page)).view;
    const stands = async () => {
      const { options, view } = await scene(page);
      return [Number(options.r), view.step - step];
    };
    const box = page.getByLabel("r, typed", { exact: true });
    await box.fill("0.5");
    await page.keyboard.press("PageDown");
    assert.deepEqual(await stands(), [0.5, 1]);
    await box.fill("0.25");
    await page.keyboard.press("Enter");
    await page.keyboard.press("ArrowRight");
    assert.deepEqual(await stands(), [0.25, 2]);
    await page.getByRole("slider", { name: "r", exact: true }).click();
    const [r] = await stands();
    await page.keyboard.press("ArrowLeft");
    assert.deepEqual(await stands(), [r, 1]);
  },
);

/** Brings each slider to the foot of the window, and lists those with which the large picture is not whole on view. */
function slidersWithoutPicture() {
  const root = lab.shadowRoot;
  const sliders = [...root.querySelectorAll("input[type=range]")];
  const lost = sliders.filter((slider) => {
    slider.scrollIntoView({ block: "end" });
    const { top, bottom } = root.querySelector(".main canvas").getBoundingClientRect();
    return top < 0 || bottom > slider.getBoundingClientRect().top;
  });
  return [sliders.length > 1, lost.map((slider) => slider.ariaLabel)];
}

pageTest("on a phone the picture is on the first screen, and in view from every slider", PHONE, async (page) => {
  const below = (presets) =>
    presets.filter((preset) => {
      lab.setAttribute("preset", preset);
      lab.setOption("max_steps", 2);
      lab.draw();
      return lab.shadowRoot.querySelector(".main canvas").getBoundingClientRect().bottom > innerHeight;
    });
  assert.deepEqual(await page.evaluate(below, await presetsOf(page)), []);
  await choose(page, "critical-cone");
  await atRest(page);
  assert.deepEqual(await page.evaluate(slidersWithoutPicture), [true, []]);
  await choose(page, "ista");
  await press(page, "Options");
  await atRest(page);
  assert.deepEqual(await page.evaluate(slidersWithoutPicture), [true, []]);

  const slider = page.getByRole("slider", { name: "a", exact: true });
  await slider.evaluate((node) => node.scrollIntoView({ block: "end" }));
  const { x, y, width } = await slider.boundingBox();
  await touchDrag(page, [x + 0.4 * width, y + 12], [x + width, y + 12]);
  assert.match((await scene(page)).problem, /let a = 3/);
  assert.ok((await page.locator(".main canvas").boundingBox()).y >= 0);
});

pageTest(
  "in a lesson on a phone, the slider stands between its picture and its chart",
  { path: "#lesson/splitting/4", ...PHONE },
  async (page) => {
    const slider = page.getByRole("slider", { name: "alpha" });
    await slider.evaluate((node) => node.scrollIntoView({ block: "center" }));
    await atRest(page);
    const chart = page.locator(".charts canvas:visible").first();
    await chart.evaluate((node) => node.scrollIntoView({ block: "end" }));
    const boxes = await Promise.all(
      [page.locator(".main canvas:visible"), slider, chart].map((part) => part.boundingBox()),
    );
    assert.ok(
      boxes[0].y >= 0 && boxes[0].y + boxes[0].height <= boxes[1].y && boxes[1].y < boxes[2].y,
      JSON.stringify(boxes),
    );
  },
);

pageTest("the header holds its buttons and its caption at any width", { path: "?lang=pt-BR" }, async (page) => {
  await page.evaluate(() => lab.setOption("r", 1));
  const outside = () => {
    lab.draw();
    const header = lab.shadowRoot.querySelector(".header");
    const box = header.getBoundingClientRect();
    return [...header.querySelectorAll("button, select, .caption"), ...lab.querySelectorAll("a")]
      .filter((part) => {
        const { right, bottom } = part.getBoundingClientRect();
        return right > box.right + 1 || bottom > box.bottom + 1;
      })
      .map((part) => part.ariaLabel ?? part.textContent);
  };
  for (const width of [320, 375, 530, 700, 1010, 1250]) {
    await page.setViewportSize({ width, height: 720 });
    assert.deepEqual(await page.evaluate(outside), [], `${width} px wide`);
  }
});

pageTest("the caption of the level sets holds each method's formula in a narrow place", {}, async (page) => {
  const overflowing = (methods) =>
    methods.filter((method) => {
      const view = { main: "convergence", panels: ["convergence"], step: 1 };
      lab.scene = { problem: "max 3x + 2y st x + y <= 4, x <= 3, y <= 2", method, options: { max_steps: 1 }, view };
      lab.draw();
      const parts = [...lab.shadowRoot.querySelectorAll(".levels :is(figcaption, .switch button)")];
      return parts.some((part) => part.scrollWidth > part.clientWidth + 1 || part.scrollHeight > part.clientHeight + 4);
    });
  const methods = ["smoothed-penalty", "multipliers", "shifted-al1", "rescaling", "sqp", "interior-proximal"];
  for (const width of [320, 1050, 1366]) {
    await page.setViewportSize({ width, height: 768 });
    await atRest(page);
    assert.deepEqual(await page.evaluate(overflowing, methods), [], `${width} px wide`);
  }
});

pageTest("a constraint's tag stays on its line at any width", { path: "embed.html?controls=minimal" }, async (page) => {
  const strays = () => {
    lab.draw();
    const tags = [...lab.shadowRoot.querySelectorAll(".statement .name:not(:empty)")];
    const isBeside = (tag) => tag.getBoundingClientRect().left >= tag.previousSibling.getBoundingClientRect().right;
    return [tags.length, tags.filter((tag) => !isBeside(tag)).length];
  };
  for (let width = 300; width <= 620; width += 16) {
    await page.setViewportSize({ width, height: 1400 });
    assert.deepEqual(await page.evaluate(strays), [2, 0], `${width} px wide`);
  }
});

pageTest(
  "a low frame does not scroll, and has a picture and a slider in view",
  { path: "embed.html" },
  async (page) => {
    const faults = () => {
      lab.draw();
      const all = (selector) => [...lab.shadowRoot.querySelectorAll(selector)];
      const isOnTop = (node) => {
        const { x, y, width, height } = node.getBoundingClientRect();
        return lab.shadowRoot.elementFromPoint(x + width / 2, y + height / 2) === node;
      };
      return [
        lab.scrollHeight > lab.clientHeight + 1 && "scrolls",
        !all("canvas").some((canvas) => canvas.clientHeight >= 80) && "no picture",
        !all(".field input").some(isOnTop) && "no slider",
      ].filter(Boolean);
    };
    for (const controls of ["minimal", "full"]) {
      await page.evaluate((controls) => lab.setAttribute("controls", controls), controls);
      for (const [width, height] of [
        [360, 340],
        [500, 380],
        [600, 300],
        [800, 260],
        [1200, 300],
      ]) {
        await page.setViewportSize({ width, height });
        assert.deepEqual(await page.evaluate(faults), [], `${controls} in ${width} × ${height}`);
      }
    }
  },
);

pageTest("no hint is cut off, and Compare's numbers stand apart", {}, async (page) => {
  const cutOff = (boxes) => boxes.filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.textContent);
  for (const preset of ["ista", "central-path", "three-rates"]) {
    await choose(page, preset);
    assert.deepEqual(await page.locator(".hint, .hint .about").evaluateAll(cutOff), []);
  }
  await press(page, "Compare");
  await page.locator(".standings").waitFor();
  const gaps = await page.locator(".standings td + td").evaluateAll((cells) =>
    cells.map((cell) => {
      const [left, right] = [cell.previousElementSibling, cell].map((one) =>
        one.querySelector("span").getBoundingClientRect(),
      );
      return right.left - left.right;
    }),
  );
  assert.ok(gaps.length === 8 && gaps.every((gap) => gap >= 12), String(gaps));
});
