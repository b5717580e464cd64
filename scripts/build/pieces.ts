/** The pieces that the wasm is cut into, each by the functions through which it is entered. */

import type { Piece } from "../../www/program.ts";

/** The methods of a folder of `src/methods/`. Those of no piece stay in the core. */
function family(folder: string): string[] {
  return ["Method", "Stepper"].map((trait) => `methods::${folder}::* as proxlab::methods::${trait}>`);
}

function views(...paths: string[]): string[] {
  return paths.map((path) => `plot::views::${path}`);
}

/** Patterns of Rust paths. The order is that of the numbers by which the core asks for the pieces. */
export const DOORS: Record<Piece, string[]> = {
  multipliers: [...family("multiplier"), ...views("dual::", "image::", "multipliers::draw", "foil::condition")],
  minimax: [
    ...family("minimax"),
    "minimax::smoothing::<impl proxlab::methods::Method",
    ...views("minimax::hull", "minimax::weights", "minimax::line"),
  ],
  proximal: [
    ...family("descent"),
    ...family("proximal"),
    "numerics::equilibrium::",
    ...views("search::", "proximal::", "foil::work", "field::"),
  ],
  splitting: [...family("splitting"), ...views("dual_splitting::")],
  data: ["run::data::", "scene::data::", "splitting::data::", "problem::data::model", ...views("data::")],
  views: views("surface::", "maps::*draw", "maps::options::controls", "workbench::"),
  files: ["web::tables::", "scene::table::", "lab_setTable", "lab_svg", "lab_record", "lab_paintFigure", "lab_link"],
  links: ["scene::link::*from_link"],
};
