/** The working tree as a repository of its own, so that what is not committed yet is tested too. */

import { execFileSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/system.ts";

const git = (cwd, ...args) => execFileSync("git", args, { cwd, encoding: "utf8", stdio: "pipe" });

/** Makes it in `folder`, and returns that. */
export function snapshot(folder) {
  for (const file of git(root, "ls-files", "-co", "--exclude-standard").trim().split("\n")) {
    if (existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  }
  git(folder, "init", "-q");
  git(folder, "add", "-A");
  git(folder, "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-qm", "Snapshot");
  return folder;
}
