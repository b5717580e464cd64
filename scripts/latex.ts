/** Finds pdfLaTeX and Poppler, with which the tests check exported tables and figures, and installs them if need be. */

import { fail, findOnPath, installPackages, output } from "./system.ts";

export function findPdfLatex(): string {
  const missing =
    "pdflatex with TikZ was not found. Install TeX Live; its basic scheme and the package pgf are enough.";
  if (!findOnPath(["pdflatex"]) || !output("kpsewhich", ["tikz.sty"]))
    installPackages(["texlive-latex-base", "texlive-pictures"], missing);
  return findOnPath(["pdflatex"]) ?? fail(missing);
}

/** One of Poppler's programs, such as `pdftoppm`. */
export function findPoppler(program: string): string {
  const missing = `${program} was not found. Install Poppler.`;
  if (!findOnPath([program])) installPackages(["poppler-utils"], missing);
  return findOnPath([program]) ?? fail(missing);
}
