/** Builds the wasm and its bindings: cargo, then wasm-bindgen, then wasm-opt. */

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { root, run, runTool } from "../system.ts";
import { TARGET, wasmToolchain } from "../toolchain.ts";

/** Holds `proxlab.js` and `proxlab.d.ts`, which `www/` imports as `#wasm`. */
export const bindingsFolder: string = join(root, "target", "web");

/** `dev` is Cargo's own profile: incremental, with debug assertions. Its wasm is larger and slower. */
export type Profile = "release" | "dev";

export interface Wasm {
  bytes: Buffer;
  /** The name of an empty custom section, by which a script knows the wasm that it was built with. */
  buildId: string;
}

/** Returns the path of the linked wasm. */
function compile(profile: Profile): string {
  const { cargo, flags, env, targetFolder } = wasmToolchain();
  const [name, folder] = profile === "dev" ? ["dev", "debug"] : ["wasm", "wasm"];
  // The paths in panic messages should not name the machine that made the build.
  const rustFlags = ["-Ctarget-feature=+simd128", `--remap-path-prefix=${homedir()}=~`];
  const command = ["rustc", "--locked", "--lib", "--crate-type", "cdylib", "--profile", name, "--target", TARGET];
  run(cargo, [...command, "--target-dir", targetFolder, ...flags], {
    env: { ...process.env, ...env, CARGO_ENCODED_RUSTFLAGS: rustFlags.join("\x1f") },
  });
  return join(targetFolder, TARGET, folder, "proxlab.wasm");
}

function digest(...paths: string[]): string {
  const hash = createHash("sha256");
  for (const path of paths) hash.update(readFileSync(path));
  return hash.digest("hex").slice(0, 16);
}

/** Section 0 is the custom kind. Each length fits one byte, as the name is short. */
function customSection(name: string): Buffer {
  return Buffer.concat([Buffer.of(0, name.length + 1, name.length), Buffer.from(name)]);
}

export function buildWasm(profile: Profile): Wasm {
  const linked = compile(profile);
  const [output, stamp] = [join(bindingsFolder, "proxlab_bg.wasm"), join(bindingsFolder, "inputs.txt")];
  const inputs = digest(linked, join(root, "scripts/bindgen/main.rs"), join(root, "scripts/build/wasm.ts"));
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== inputs) {
    rmSync(bindingsFolder, { recursive: true, force: true });
    mkdirSync(bindingsFolder, { recursive: true });
    run("cargo", ["run", "--locked", "-q", "-p", "proxlab-bindgen", "--example", "bindgen", linked, bindingsFolder]);
    if (profile === "release") runTool("binaryen/bin/wasm-opt", [output, "-Os", "--strip-debug", "-o", output]);
    writeFileSync(stamp, inputs);
  }
  const buildId = `proxlab-${digest(output, join(bindingsFolder, "proxlab.js"))}`;
  return { bytes: Buffer.concat([readFileSync(output), customSection(buildId)]), buildId };
}
