/** Exported LaTeX tables, compiled by pdfLaTeX. */

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { findPdfLatex } from "../../scripts/latex.ts";
import { pageTest, press, saved } from "./page.js";
import { runProgram } from "./program.js";

/** Compiles `table` in an article with no package, and gives the number of pages. Nothing may stick out of them. */
function pagesOf(table, points) {
  const folder = mkdtempSync(join(tmpdir(), "proxlab-latex-"));
  try {
    writeFileSync(
      join(folder, "main.tex"),
      `\\documentclass[${points}pt]{article}\\begin{document}\n${table}\\end{document}`,
    );
    const flags = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "main.tex"];
    const { status, stdout } = spawnSync(findPdfLatex(), flags, { cwd: folder, encoding: "latin1" });
    assert.equal(status, 0, stdout);
    const log = readFileSync(join(folder, "main.log"), "latin1");
    assert.doesNotMatch(log, /Overfull|Missing character/);
    return Number(log.match(/Output written on main.pdf \((\d+) page/)[1]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

test("a wide, long table with any names compiles, fits the text, and breaks across pages", () => {
  const greek = String.fromCodePoint(...Array.from({ length: 0x3cf - 0x386 }, (_, i) => 0x386 + i));
  const names = [
    ...greek.match(/.{1,15}/g),
    "ΔT (°C)",
    "área m², σ₁ ≤ µ",
    "Preço médio do metro quadrado no bairro (R$)",
    "W".repeat(40),
    "価格 😀 ą «x»",
    "\\input{x}&_%^~#<|>",
    "[e\u0301te\u0301]",
  ];
  const M = [1, 2, 3].map((i) => names.map((_, j) => Math.sin(i * (j + 1)) * 10 ** (j - 4)));
  const problem = { lasso: { M, b: [1, 2, 4], alpha: 0.01, center: true, names } };
  const table = runProgram(["run", "-", "--latex", "--set", "max_steps=70"], JSON.stringify({ problem }));
  assert.match(table, /\$\\Delta\$T/);
  assert.equal(table.match(/^\$70\$ &/gm).length, table.match(/^\$0\$ &/gm).length);
  for (const points of [10, 12]) assert.ok(pagesOf(table, points) > 3);
});

pageTest("the page's table of a typed problem compiles, in Portuguese too", {}, async (page) => {
  await press(page, "More");
  await press(page, "Export…");
  await page.evaluate(() => lab.setAttribute("lang", "pt-BR"));
  const table = readFileSync(await saved(page, () => press(page, "Tabela (LaTeX)")), "utf8");
  assert.match(table, /violação.*\\mu_\{1\}/s);
  assert.ok(pagesOf(table, 11) >= 1);
});
