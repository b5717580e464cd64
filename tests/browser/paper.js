/** Reads PDFs with Poppler, and makes them from TikZ with pdfLaTeX. */

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findPdfLatex, findPoppler } from "../../scripts/latex.ts";
import { runProgram } from "./program.js";

function inFolder(act) {
  const folder = mkdtempSync(join(tmpdir(), "proxlab-paper-"));
  try {
    return act(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The bytes of the file that `proxlab plot` writes. */
export function plotted(input, ending, flags) {
  return inFolder((folder) => {
    const path = join(folder, `figure.${ending}`);
    runProgram(["plot", "-", "-o", path, ...flags], input);
    return readFileSync(path);
  });
}

/** A PDF with a page of its own size for each TikZ picture. The document has no package but TikZ. */
export function compiled(pictures) {
  return inFolder((folder) => {
    const pages = pictures.map((picture, i) => {
      writeFileSync(join(folder, `figure${i}.tex`), picture);
      return `\\setbox0\\hbox{\\input{figure${i}}\\unskip}\\pdfpagewidth\\wd0 \\pdfpageheight\\ht0 \\shipout\\box0`;
    });
    const preamble = "\\documentclass{article}\\usepackage{tikz}\\hoffset-1in\\voffset-1in";
    writeFileSync(join(folder, "main.tex"), [preamble, "\\begin{document}", ...pages, "\\end{document}"].join("\n"));
    const flags = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "main.tex"];
    const { status, stdout } = spawnSync(findPdfLatex(), flags, { cwd: folder, encoding: "latin1" });
    assert.equal(status, 0, stdout);
    assert.doesNotMatch(readFileSync(join(folder, "main.log"), "latin1"), /Missing character|Font Warning/);
    return readFileSync(join(folder, "main.pdf"));
  });
}

/** What one of Poppler's programs prints of a PDF. `flags` has `-` in the place of the file. */
export function poppler(program, flags, pdf) {
  return execFileSync(findPoppler(program), flags, { input: pdf, maxBuffer: 1e8 });
}

/** The number of pages, and the width of the first in centimetres. */
export function pagesAndWidth(pdf) {
  const info = String(poppler("pdfinfo", ["-"], pdf));
  return [Number(info.match(/Pages: +(\d+)/)[1]), Math.round((info.match(/Page size: +([\d.]+)/)[1] * 25.4) / 72) / 10];
}

export function textOf(pdf) {
  return String(poppler("pdftotext", ["-raw", "-", "-"], pdf)).normalize();
}

/** The grey of each pixel of the first page, from 0 to 255, in a square of `side` pixels. */
export function greys(pdf, side) {
  const flags = ["-gray", "-l", "1", "-scale-to-x", String(side), "-scale-to-y", String(side), "-"];
  return poppler("pdftoppm", flags, pdf).subarray(-side * side);
}
