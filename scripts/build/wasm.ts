/** Compiles the crate to WebAssembly, and writes its bindings. */

import { readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { root, run } from "../system.ts";
import { TARGET, wasmToolchain } from "../toolchain.ts";

export const glue: string = join(root, "target", "web");

/**
 * As small as `opt-level = "s"` and twice as fast: that level unrolls nothing, not even the making of a SIMD value.
 * Cold code is split off, and a function with a stack frame to speak of is not inlined, so that each can go into a
 * piece without its caller.
 */
const SMALL = [
  "-Cno-vectorize-loops",
  ...[
    "hot-cold-split",
    "inline-max-stacksize=64",
    "inline-threshold=45",
    "inlinehint-threshold=150",
    "unroll-threshold=70",
    "unroll-runtime=false",
    "unroll-allow-partial=false",
    "unroll-allow-peeling=false",
  ].map((option) => `-Cllvm-args=-${option}`),
];

/** A frame hands over a hundred colours and keys, and for such short ASCII a call to `TextDecoder` is most of the cost. */
const SHORT_TEXT = `
    if (bytes.length < 40) {
      let bits = 0;
      for (let i = 0; i < bytes.length; i++) bits |= bytes[i];
      if (bits < 128) return String.fromCharCode.apply(null, bytes);
    }`;

/** Wraps wasm-bindgen's module in a function, so that each call gives an instance with bindings of its own. */
function writeFactory(): void {
  const source = readFileSync(join(glue, "proxlab.js"), "utf8");
  const names = [...source.matchAll(/^export (?:function|class) (\w+)/gm)].map(([, name]) => name);
  const body = source
    .replace(/^export \{[^}]*\};?$|^export default .*$/gm, "")
    .replace(/^export /gm, "")
    .replace("function decodeText(bytes) {", `$&${SHORT_TEXT}`);
  const imports = "{ ...__wbg_get_imports(), pieces: { need: (piece) => need(piece, wasm) } }";
  const start = `__wbg_finalize_init(new WebAssembly.Instance(core, ${imports}), core);`;
  writeFileSync(
    join(glue, "bindings.js"),
    `export default function (core, need) {\n${body}\n${start}\nreturn { ${names.join(", ")} };\n}\n`,
  );
}

export function bindgen(job: "glue" | "cut" | "compress", ...paths: string[]): void {
  run("cargo", ["run", "--locked", "-q", "-p", "proxlab-bindgen", "--example", "bindgen", "--", job, ...paths]);
}

/** Returns the path of the wasm as it was linked. */
export function compileWasm(): string {
  const { cargo, flags, env, targetFolder } = wasmToolchain();
  // The paths in panic messages should not name the machine that made the build.
  const rustFlags = [
    ...SMALL,
    "-Ctarget-feature=+simd128",
    "-Clink-arg=--emit-relocs",
    `--remap-path-prefix=${homedir()}=~`,
  ].join("\x1f");
  const compile = ["rustc", "--locked", "--lib", "--crate-type", "cdylib", "--profile", "wasm", "--target", TARGET];
  run(cargo, [...compile, "--features", "page", "--target-dir", targetFolder, ...flags], {
    env: { ...process.env, ...env, CARGO_ENCODED_RUSTFLAGS: rustFlags },
  });
  const compiled = join(targetFolder, TARGET, "wasm", "proxlab.wasm");
  bindgen("glue", compiled, glue);
  writeFactory();
  return compiled;
}
