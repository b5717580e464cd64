/** Running programs, and installing the system packages that set-up needs. */

import { type SpawnSyncOptions, spawn, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root: string = fileURLToPath(new URL("..", import.meta.url));

export function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

/** Runs a program in the project's folder, and says whether it succeeded. */
export function attempt(program: string, args: string[], options: SpawnSyncOptions = {}): boolean {
  return spawnSync(program, args, { cwd: root, stdio: "inherit", ...options }).status === 0;
}

export function run(program: string, args: string[], options: SpawnSyncOptions = {}): void {
  if (!attempt(program, args, options)) fail(`Failed: ${program} ${args.join(" ")}`);
}

/** Like `run`, but lets other work go on meanwhile, and rejects if the program fails. */
export function start(program: string, args: string[]): Promise<void> {
  return new Promise((resolve, reject) => {
    spawn(program, args, { cwd: root, stdio: "inherit" })
      .on("error", reject)
      .on("exit", (code) => (code === 0 ? resolve() : reject(`Failed: ${program} ${args.join(" ")}`)));
  });
}

/** Where the script of a tool that an npm package brings is. */
export function toolPath(script: string): string {
  return join(root, "node_modules", script);
}

/** What a program prints, or nothing if it fails. */
export function output(program: string, args: string[]): string {
  const result = spawnSync(program, args, { cwd: root, encoding: "utf8", maxBuffer: Number.POSITIVE_INFINITY });
  return result.status === 0 ? result.stdout.trim() : "";
}

export function findOnPath(names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** Installs Debian packages as root. Anyone else is given the command, since sudo is theirs to grant. */
export function installPackages(packages: string[], otherwise: string): void {
  const install = ["install", "-y", "--no-install-recommends", ...packages];
  if (!findOnPath(["apt-get"])) fail(otherwise);
  if (process.getuid?.() !== 0) fail(`${otherwise}\nOn Debian, run:\n  sudo apt-get ${install.join(" ")}`);
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  run("apt-get", ["update", "-qq"], { env });
  run("apt-get", ["-qq", ...install], { env });
}
