/** The native program, to compare the page with. `cargo test` or `cargo build` must have built it. */

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { root } from "../../scripts/system.ts";

const path = join(process.env.CARGO_TARGET_DIR ?? join(root, "target"), "debug", "proxlab");

/** What it prints. */
export function runProgram(args, input) {
  return execFileSync(path, args, { input, encoding: "utf8", maxBuffer: 1e8 });
}
