/** Compiles the crate to WebAssembly, and writes its bindings. */

import { readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { root, run, runTool } from "../system.ts";
import { TARGET, wasmToolchain } from "../toolchain.ts";
import { DOORS } from "./pieces.ts";

export const glue: string = join(root, "target", "web");

/** As small as `opt-level = "s"` and twice as fast: that level unrolls nothing, not even the making of a SIMD value. */
const SMALL = [
  "-Cno-vectorize-loops",
  ...[
    "inline-threshold=45",
    "inlinehint-threshold=150",
    "unroll-threshold=70",
    "unroll-runtime=false",
    "unroll-allow-partial=false",
    "unroll-allow-peeling=false",
  ].map((option) => `-Cllvm-args=-${option}`),
];

/** Wraps wasm-bindgen's module in a function, so that each call gives an instance with bindings of its own. */
function writeFactory(): void {
  const source = readFileSync(join(glue, "proxlab.js"), "utf8");
  const names = [...source.matchAll(/^export (?:function|class) (\w+)/gm)].map(([, name]) => name);
  const body = source.replace(/^export \{[^}]*\};?$|^export default .*$/gm, "").replace(/^export /gm, "");
  const imports = "{ ...__wbg_get_imports(), pieces: { need: (piece) => need(piece, wasm) } }";
  const start = `__wbg_finalize_init(new WebAssembly.Instance(core, ${imports}), core);`;
  writeFileSync(
    join(glue, "bindings.js"),
    `export default function (core, need) {\n${body}\n${start}\nreturn { ${names.join(", ")} };\n}\n`,
  );
}

/** Returns the core and each piece. */
export function buildWasm(): Record<string, Buffer> {
  const { cargo, flags, env, targetFolder } = wasmToolchain();
  // The paths in panic messages should not name the machine that made the build.
  const rustFlags = [
    ...SMALL,
    "-Ctarget-feature=+simd128",
    "-Clink-arg=--emit-relocs",
    `--remap-path-prefix=${homedir()}=~`,
  ].join("\x1f");
  const compile = ["rustc", "--locked", "--lib", "--crate-type", "cdylib", "--profile", "wasm", "--target", TARGET];
  run(cargo, [...compile, "--target-dir", targetFolder, ...flags], {
    env: { ...process.env, ...env, CARGO_ENCODED_RUSTFLAGS: rustFlags },
  });
  const compiled = join(targetFolder, TARGET, "wasm", "proxlab.wasm");
  const doors = Object.entries(DOORS).map(([name, patterns]) => `${name}=${patterns.join("|")}`);
  run("cargo", [
    "run",
    "--locked",
    "-q",
    "-p",
    "proxlab-bindgen",
    "--example",
    "bindgen",
    "--",
    compiled,
    glue,
    ...doors,
  ]);
  writeFactory();
  const optimised = (name: string): Buffer => {
    runTool("binaryen/bin/wasm-opt", ["-Os", join(glue, `${name}.wasm`), "-o", join(glue, "optimised.wasm")]);
    return readFileSync(join(glue, "optimised.wasm"));
  };
  return Object.fromEntries(["core", ...Object.keys(DOORS)].map((name) => [name, optimised(name)]));
}
