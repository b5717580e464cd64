/** Finds the programs that Debian lacks: on PATH, or else by installing them from conda-forge under `target/`. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { findOnPath, run } from "./system.ts";
import { targetFolder } from "./toolchain.ts";

/** A program, with the arguments that come before one's own. */
export type Command = [string, ...string[]];

export function findWithConda(name: string): Command | undefined {
  const found = findOnPath([name]);
  if (found) return [found];
  const micromamba = findOnPath(["micromamba"]);
  if (!micromamba) return undefined;
  const prefix = join(targetFolder, "conda", name);
  if (!existsSync(join(prefix, "bin", name)))
    run(micromamba, ["create", "--yes", "--quiet", "-p", prefix, "--override-channels", "-c", "conda-forge", name]);
  return [micromamba, "run", "-p", prefix, name];
}
