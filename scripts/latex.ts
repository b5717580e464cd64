/** Finds pdfLaTeX, which the tests compile exported tables with, and installs it first if need be. */

import { fail, findOnPath, installPackages } from "./system.ts";

export function findPdfLatex(): string {
  const missing = "pdflatex was not found. Install TeX Live; its basic scheme is enough.";
  if (!findOnPath(["pdflatex"])) installPackages(["texlive-latex-base"], missing);
  return findOnPath(["pdflatex"]) ?? fail(missing);
}
