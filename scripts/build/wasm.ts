/** Compiles the crate to WebAssembly, and writes its bindings. */

import { readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { root, run, runTool } from "../system.ts";
import { TARGET, wasmToolchain } from "../toolchain.ts";

export const glue: string = join(root, "target", "web");

/** Wraps wasm-bindgen's module in a function, so that each call gives bindings with a state of their own. */
function writeFactory(): void {
  const source = readFileSync(join(glue, "proxlab.js"), "utf8");
  const names = [...source.matchAll(/^export (?:function|class) (\w+)/gm)].map(([, name]) => name);
  const body = source.replace(/^export \{[^}]*\};?$|^export default .*$/gm, "").replace(/^export /gm, "");
  writeFileSync(
    join(glue, "bindings.js"),
    `export default function () {\n${body}\nreturn { initSync, ${names.join(", ")} };\n}\n`,
  );
}

/** Returns the whole wasm. */
export function buildWasm(): Buffer {
  const { cargo, flags, env, targetFolder } = wasmToolchain();
  // The paths in panic messages should not name the machine that made the build.
  const rustFlags = ["-Ctarget-feature=+simd128", `--remap-path-prefix=${homedir()}=~`].join("\x1f");
  const compile = ["rustc", "--locked", "--lib", "--crate-type", "cdylib", "--profile", "wasm", "--target", TARGET];
  run(cargo, [...compile, "--target-dir", targetFolder, ...flags], {
    env: { ...process.env, ...env, CARGO_ENCODED_RUSTFLAGS: rustFlags },
  });
  const compiled = join(targetFolder, TARGET, "wasm", "proxlab.wasm");
  run("cargo", ["run", "--locked", "-q", "-p", "proxlab-bindgen", "--example", "bindgen", "--", compiled, glue]);
  writeFactory();
  if (process.env.QUICK) return readFileSync(join(glue, "proxlab_bg.wasm"));
  runTool("binaryen/bin/wasm-opt", ["-O2", join(glue, "proxlab_bg.wasm"), "-o", join(glue, "whole.wasm")]);
  return readFileSync(join(glue, "whole.wasm"));
}
