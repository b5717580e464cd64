/** Figures for paper: from the command line, and from the export dialog. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { CORNER, pageTest, press, saved, scene } from "./page.js";
import { compiled, greys, pagesAndWidth, plotted, poppler, textOf } from "./paper.js";

const COLUMN = ["--width", "7cm", "--views", "levels"];

test("a PDF is one page of the given width, in vectors, with its font embedded", () => {
  const pdf = plotted(CORNER, "pdf", COLUMN);
  assert.deepEqual(pagesAndWidth(pdf), [1, 7]);
  const rows = (program, flags) =>
    String(poppler(program, flags, pdf))
      .trim()
      .split("\n")
      .slice(2);
  assert.match(rows("pdffonts", ["-"]).join("\n"), /^\w+\+STIXTwoMath\S* .* yes +yes +yes[ \d]+$/);
  assert.deepEqual(rows("pdfimages", ["-list", "-"]), []);
  assert.equal(textOf(pdf).match(/start/g).length, 1);
  assert.doesNotMatch(textOf(plotted(CORNER, "pdf", [...COLUMN, "--hide", "title,labels"])), /start|Level sets/);
});

test("TikZ and PDF give the same picture", () => {
  const flags = [...COLUMN, "--hide", "title,labels,level-values"];
  const [tikz, pdf] = [compiled([plotted(CORNER, "tex", flags)]), plotted(CORNER, "pdf", flags)];
  assert.deepEqual(pagesAndWidth(tikz), [1, 7]);
  const differing = (other) => {
    const [a, b] = [tikz, other].map((file) => greys(file, 300));
    return a.filter((grey, i) => Math.abs(grey - b[i]) > 50).length / a.length;
  };
  // Only the fonts of the ticks differ. Another step is another picture.
  assert.ok(differing(pdf) < 0.012, String(differing(pdf)));
  assert.ok(differing(plotted(CORNER, "pdf", [...flags, "--step", "0"])) > differing(pdf) + 0.003);
});

test("the views of several methods compile as TikZ, in colour and as line art", () => {
  const figures = [
    [CORNER, "--method", "multipliers", "--views", "levels,penalty,dual,multipliers,convergence"],
    [CORNER, "--method", "barrier", "--views", "levels,surface,condition", "--mono"],
    ["minimize max(|x - 1|, |x + y|, |y - 3|)", "--mono", "--theme", "dark"],
    ["minimize (x - 1)^2 + |x|", "--method", "proximal-point", "--width", "17cm"],
  ];
  const pictures = figures.map(([problem, ...flags]) => plotted(problem, "tex", flags));
  assert.deepEqual(pagesAndWidth(compiled(pictures)), [figures.length, 12]);
  assert.doesNotMatch(pictures.join(), /U\+/);
});

test("users' names stay text in TikZ and in PDF", () => {
  const names = ["preço", "\\input{x}", "a&b_c%d", "#1^^M~$", "}];\\bye", "ΔT ≤ µ", "価格", "e\u0301--`'\"", "цена"];
  const M = [1, 2, 3].map((i) => names.map((_, j) => Math.sin(i * (j + 1))));
  const table = JSON.stringify({ problem: { lasso: { M, b: [1, 2, 4], alpha: 0.01, names } } });
  const problem = "variables maçãs, q_A\nminimize maçãs^2 + q_A^2 subject to maçãs >= 1 # ^^M\\undefined % }";
  const flags = ["--views", "levels"];
  const tikz = textOf(compiled([table, problem].map((input) => plotted(input, "tex", flags))));
  for (const part of ["input", "a&b", "c%d", "bye", "[U+4FA1]"]) assert.ok(tikz.includes(part), part);
  const pdf = textOf(plotted(table, "pdf", flags)) + textOf(plotted(problem, "pdf", flags));
  for (const name of [...names.slice(0, 6), "[U+4FA1]", "цена", "maçãs"]) assert.ok(pdf.includes(name), name);
});

async function openExport(page) {
  await press(page, "More");
  await press(page, "Export…");
  return page.locator(".figure-preview");
}

pageTest("the dialog previews and saves what the command line draws", { colorScheme: "dark" }, async (page) => {
  // The window is final only when the run has ended.
  await page.evaluate(() => lab.draw());
  const input = JSON.stringify(await scene(page));
  const preview = await openExport(page);
  const exported = async (name) => readFileSync(await saved(page, () => press(page, name)));
  assert.equal(await preview.locator("svg > rect").getAttribute("fill"), "#ffffff");
  await page.getByLabel("View", { exact: true }).selectOption("levels");
  await page.getByLabel("Width on paper").fill("7 furlongs");
  assert.match(await page.getByRole("dialog").getByRole("alert").textContent(), /“7 furlongs” is not a width/);
  await page.getByLabel("Width on paper").fill("7cm");
  await page.getByRole("dialog").getByLabel("Levels").fill("1, 2, 4");
  await page.getByRole("dialog").getByLabel("Step", { exact: true }).fill("2");
  await page.getByLabel("Black line art").check();
  await page.getByRole("dialog").getByLabel("Titles").uncheck();
  await preview.getByText(/^7 × 6.2 cm/).waitFor();
  assert.equal(await page.getByRole("dialog").getByRole("alert").count(), 0);

  const flags = [...COLUMN, "--levels", "1,2,4", "--step", "2", "--mono", "--hide", "title"];
  assert.equal(String(await exported("SVG")), String(plotted(input, "svg", flags)));
  assert.equal(String(await exported("TikZ")), String(plotted(input, "tex", flags)));
  const pixelsPerInch = (await exported("PNG")).readUInt32BE(16) / (7 / 2.54);
  assert.ok(Math.abs(pixelsPerInch - 600) < 3);
  assert.deepEqual(await scene(page), JSON.parse(input));
});

pageTest("the dialog prints the figure on one page of its own size", {}, async (page) => {
  await openExport(page);
  await page.getByLabel("Width on paper").fill("9cm");
  await press(page, "PDF");
  const frame = await page.waitForSelector("iframe", { state: "attached" });
  const source = await frame.evaluate(({ contentDocument: { adoptedStyleSheets, body } }) => {
    const rules = [...adoptedStyleSheets[0].cssRules].map((rule) => rule.cssText);
    return `<style>${rules.join("")}</style>${body.innerHTML}`;
  });
  // A headless browser has no print window, so it prints the same page by itself.
  const printed = await page.context().newPage();
  await printed.setContent(source);
  const pdf = await printed.pdf({ preferCSSPageSize: true });
  assert.deepEqual(pagesAndWidth(pdf), [1, 9]);
  assert.match(textOf(pdf), /Level sets/);
});
