/** `npm run release` writes the release files into `release/`. `npm run release -- NAME...` writes only those named. */

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { type Zippable, zipSync } from "fflate";
import { nativeLicences } from "./build/licences.ts";
import { pythonEnvironment } from "./python.ts";
import { distFile, distFiles, distFolder, type Files, ownLicences, version } from "./release/dist.ts";
import { fail, root, run } from "./system.ts";
import { hostTarget, targetFolder } from "./toolchain.ts";

const { values: flags, positionals: names } = parseArgs({
  allowPositionals: true,
  options: {
    out: { type: "string", default: join(root, "release") },
    // Cargo's. The tests take `quick`.
    profile: { type: "string", default: "release" },
  },
});

const out = resolve(flags.out);

function write(ending: string, content: Uint8Array): void {
  writeFileSync(join(out, `proxlab-${version}${ending}`), content);
}

function zipOf(folder: string, files: Files, executable?: string): Uint8Array {
  const UNIX = 3;
  const entries: Zippable = {};
  for (const [name, content] of files) {
    const mode = name === executable ? 0o100755 : 0o100644;
    entries[folder + name] = [content, { os: UNIX, attrs: mode * 2 ** 16 }];
  }
  return zipSync(entries);
}

function tarball(): void {
  if (distFolder() !== join(root, "dist")) fail("npm packs the checkout's own dist/, so put the built site there.");
  const npm = process.env.npm_execpath ?? fail("Run this by npm run release.");
  run(process.execPath, [npm, "pack", "--silent", "--ignore-scripts", "--pack-destination", out]);
}

function quartoExtension(): void {
  const files: Files = new Map(ownLicences());
  for (const name of ["_extension.yml", "proxlab.lua", "block.lua", "element.lua", "figure.lua"])
    files.set(name, readFileSync(join(root, "quarto", name)));
  for (const [name, content] of distFiles()) files.set(`dist/${name}`, content);
  write("-quarto.zip", zipOf("_extensions/proxlab/", files));
}

function wheel(): void {
  const maturin = pythonEnvironment("release", ["maturin>=1.9.4,<2"]).program("maturin");
  run(process.execPath, ["--import", "tsx", "scripts/release/python-assets.ts"], {
    env: { ...process.env, PROXLAB_DIST: distFolder() },
  });
  run(maturin, ["build", "--profile", flags.profile, "--out", out], { cwd: join(root, "python") });
}

function program(): void {
  // With the binding selected too, the dependencies have the features that they have in the wheel, and compile once.
  const packages = ["-p", "proxlab", "-p", "proxlab-python"];
  run("cargo", ["build", "--locked", "--profile", flags.profile, ...packages, "--bin", "proxlab"]);
  const name = process.platform === "win32" ? "proxlab.exe" : "proxlab";
  const files: Files = new Map(ownLicences());
  files.set(name, readFileSync(join(targetFolder, flags.profile === "dev" ? "debug" : flags.profile, name)));
  files.set("licences.txt", Buffer.from(nativeLicences(["proxlab"])));
  write(`-${hostTarget()}.zip`, zipOf("", files, name));
}

const RECIPES: Record<string, () => void> = {
  site: () => write("-site.zip", zipOf("proxlab/", distFiles())),
  page: () => write(".html", distFile("standalone.html")),
  npm: tarball,
  quarto: quartoExtension,
  wheel,
  program,
};

const known = Object.keys(RECIPES);
const unknown = names.find((name) => !known.includes(name));
if (unknown) fail(`There is no release file called “${unknown}”. The names are: ${known.join(", ")}.`);
mkdirSync(out, { recursive: true });
for (const [name, recipe] of Object.entries(RECIPES)) if (names.length === 0 || names.includes(name)) recipe();
console.log(`The release files are in ${out}.`);
