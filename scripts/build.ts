/** Writes `dist/`. */

import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { mathFont } from "./font.ts";
import { root, run, runTool } from "./system.ts";
import { TARGET, wasmToolchain } from "./toolchain.ts";

const dist = join(root, "dist");
const glue = join(root, "target", "web");

function buildWasm(): void {
  const { cargo, flags, env, targetFolder } = wasmToolchain();
  // The paths in panic messages should not name the machine that made the build.
  const rustFlags = ["-Ctarget-feature=+simd128", `--remap-path-prefix=${homedir()}=~`].join("\x1f");
  const compile = ["rustc", "--locked", "--lib", "--crate-type", "cdylib", "--profile", "wasm", "--target", TARGET];
  run(cargo, [...compile, "--target-dir", targetFolder, ...flags], {
    env: { ...process.env, ...env, CARGO_ENCODED_RUSTFLAGS: rustFlags },
  });
  const compiled = join(targetFolder, TARGET, "wasm", "proxlab.wasm");
  run("cargo", ["run", "--locked", "-q", "-p", "proxlab-bindgen", "--example", "bindgen", "--", compiled, glue]);
  runTool("binaryen/bin/wasm-opt", ["-O2", join(glue, "proxlab_bg.wasm"), "-o", join(dist, "proxlab.wasm")]);
}

async function buildPage(): Promise<void> {
  const font = await mathFont();
  await build({
    entryPoints: {
      proxlab: join(root, "www", "proxlab.ts"),
      "proxlab-extras": join(root, "www", "extras", "index.ts"),
    },
    outdir: dist,
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    alias: { "#wasm": join(glue, "proxlab.js"), "#extras": "./proxlab-extras.js" },
    external: ["./proxlab-extras.js"],
    loader: { ".css": "text" },
    define: { MATH_FONT: JSON.stringify(font.data.toString("base64")) },
    logLevel: "warning",
  });
  writeFileSync(join(dist, "font-licence.txt"), font.licence);
  copyFileSync(join(root, "index.html"), join(dist, "index.html"));
}

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
buildWasm();
await buildPage();
for (const name of readdirSync(dist)) {
  const size = gzipSync(readFileSync(join(dist, name)), { level: 9 }).length;
  console.log(`dist/${name.padEnd(18)} ${(size / 1000).toFixed(1).padStart(6)} KB gzipped`);
}
