/** The built site, which each release file takes a part of. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fail, root, run } from "../system.ts";

export type Files = Map<string, Buffer>;

export const version: string = JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version;

let isBuilt = false;

/** Builds `dist/` once, unless PROXLAB_DIST names a folder that holds a built site. */
export function distFolder(): string {
  const given = process.env.PROXLAB_DIST;
  if (!given && !isBuilt) run(process.execPath, ["--import", "tsx", "scripts/build.ts"]);
  isBuilt = true;
  const folder = resolve(root, given || "dist");
  return existsSync(join(folder, "index.html")) ? folder : fail(`${folder} holds no built site.`);
}

export function distFile(name: string): Buffer {
  return readFileSync(join(distFolder(), name));
}

export function distFiles(): Files {
  return new Map(readdirSync(distFolder()).map((name) => [name, distFile(name)]));
}

export function ownLicences(): Files {
  return new Map(["LICENSE-MIT", "LICENSE-APACHE"].map((name) => [name, readFileSync(join(root, name))]));
}
