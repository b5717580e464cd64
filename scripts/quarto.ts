/** Finds Quarto and what it needs for a PDF, and installs them first if need be. */

import { type Command, findWithConda } from "./conda.ts";
import { fail, findOnPath, installPackages, output } from "./system.ts";

export function findQuarto(): Command {
  const missing = "Quarto was not found. Put it on PATH; or put micromamba there, and Quarto comes from conda-forge.";
  return findWithConda("quarto") ?? fail(missing);
}

/** The LaTeX packages that Quarto's template loads, and `pdftotext` to read the result. */
export function needPdfTools(): void {
  const areThere = (): boolean =>
    ["lmodern.sty", "caption.sty"].every((file) => output("kpsewhich", [file])) && !!findOnPath(["pdftotext"]);
  const missing = "LaTeX's recommended packages, the font Latin Modern or pdftotext was not found.";
  if (!areThere()) installPackages(["texlive-latex-recommended", "lmodern", "poppler-utils"], missing);
  if (!areThere()) fail(missing);
}
