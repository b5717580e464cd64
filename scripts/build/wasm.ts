/** Builds the wasm and its bindings: cargo, then wasm-bindgen, then wasm-opt. */

import { createHash } from "node:crypto";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { output, root, run, toolPath } from "../system.ts";
import { TARGET, targetFolder, wasmToolchain } from "../toolchain.ts";

/** Holds `proxlab.js` and `proxlab.d.ts`, which `www/` imports as `#wasm`. */
export const bindingsFolder: string = join(root, "target", "web");

/** `dev` is Cargo's own profile: incremental, with debug assertions. Its wasm is larger and slower. */
export type Profile = "release" | "dev";

export interface Wasm {
  bytes: Buffer;
  /** The name of an empty custom section, by which a script knows the wasm that it was built with. */
  buildId: string;
}

/** A crate that is compiled to wasm. */
interface Crate {
  name: string;
  /** The name of its library, which its wasm and bindings take. */
  library: string;
  /** Its files, from the root of the project. */
  sources: string[];
}

/** Besides a crate's sources. The lock file of npm names the version of wasm-opt. */
const BUILD_INPUTS = [
  "Cargo.toml",
  "Cargo.lock",
  "package-lock.json",
  "scripts/bindgen/main.rs",
  "scripts/build/wasm.ts",
];

/** Returns the path of the linked wasm. */
function compile(crate: Crate, profile: Profile): string {
  const { cargo, flags, env, targetFolder: folderOfCompiler } = wasmToolchain();
  const [name, folder] = profile === "dev" ? ["dev", "debug"] : ["wasm", "wasm"];
  // The paths in panic messages should not name the machine that made the build.
  const rustFlags = ["-Ctarget-feature=+simd128", `--remap-path-prefix=${homedir()}=~`];
  const command = ["rustc", "--locked", "--lib", "--crate-type", "cdylib", "--profile", name, "--target", TARGET];
  run(cargo, [...command, "-p", crate.name, "--target-dir", folderOfCompiler, ...flags], {
    env: { ...process.env, ...env, CARGO_ENCODED_RUSTFLAGS: rustFlags.join("\x1f") },
  });
  return join(folderOfCompiler, TARGET, folder, `${crate.library}.wasm`);
}

function digest(...contents: (string | Buffer)[]): string {
  const hash = createHash("sha256");
  for (const content of contents) hash.update(content);
  return hash.digest("hex").slice(0, 16);
}

/**
 * A hash of all that the wasm is made from. Cargo goes by the times of files, so it would optimise everything again
 * after a mere change of branch, or for another checkout that shares the target folder.
 */
function digestOfInputs({ sources }: Crate): string {
  const paths = [...sources.toSorted(), ...BUILD_INPUTS].filter((path) => statSync(join(root, path)).isFile());
  return digest(output("rustc", ["--version"]), ...paths.flatMap((path) => [path, readFileSync(join(root, path))]));
}

/** Section 0 is the custom kind. Each length fits one byte, as the name is short. */
function customSection(name: string): Buffer {
  return Buffer.concat([Buffer.of(0, name.length + 1, name.length), Buffer.from(name)]);
}

/** The wasm that was last built. */
export function readWasm(): Wasm {
  const read = (name: string): Buffer => readFileSync(join(bindingsFolder, name));
  const [wasm, bindings] = [read("proxlab_bg.wasm"), read("proxlab.js")];
  const buildId = `proxlab-${digest(wasm, bindings)}`;
  return { bytes: Buffer.concat([wasm, customSection(buildId)]), buildId };
}

/** Does nothing but copy the last result, if no input has changed since. */
function build(crate: Crate, profile: Profile, folder: string): void {
  const [inputs, stamp] = [digestOfInputs(crate), join(folder, "inputs.txt")];
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== inputs) {
    const linked = compile(crate, profile);
    rmSync(folder, { recursive: true, force: true });
    run("cargo", ["run", "--locked", "-q", "-p", "proxlab-bindgen", "--example", "bindgen", linked, folder]);
    const wasm = join(folder, `${crate.library}_bg.wasm`);
    if (profile === "release")
      run(process.execPath, [toolPath("binaryen/bin/wasm-opt"), wasm, "-Os", "--strip-debug", "-o", wasm]);
    writeFileSync(stamp, inputs);
  }
  cpSync(folder, bindingsFolder, { recursive: true });
}

export function buildWasm(profile: Profile): Wasm {
  const sources = readdirSync(join(root, "src"), { recursive: true }).map((name) => join("src", String(name)));
  build({ name: "proxlab", library: "proxlab", sources }, profile, join(targetFolder, `web-${profile}`));
  return readWasm();
}

/** The reader of workbooks, whose bindings `www/` imports as `#workbook`. It seldom changes, so it is always optimised. */
export function buildWorkbookWasm(): Buffer {
  const sources = ["scripts/workbook/Cargo.toml", "scripts/workbook/lib.rs", "src/scene/table/workbook.rs"];
  build({ name: "proxlab-workbook", library: "workbook", sources }, "release", join(targetFolder, "web-workbook"));
  return readFileSync(join(bindingsFolder, "workbook_bg.wasm"));
}
