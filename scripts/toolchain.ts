/** Finds a way to compile Rust to WebAssembly: rustup's standard library if it can be had, or else Debian's source. */

import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { attempt, fail, findOnPath, installPackages, output, root } from "./system.ts";

export const TARGET = "wasm32-unknown-unknown";
const RUSTUP_LIMIT_MS = 90_000;
const DEBIAN_PACKAGES = ["rustc-web", "cargo-web", "rust-web-src"];

export interface Toolchain {
  cargo: string;
  flags: string[];
  env: Record<string, string>;
  /** Two compilers cannot share one. */
  targetFolder: string;
}

export const targetFolder: string = process.env.CARGO_TARGET_DIR ?? join(root, "target");
const usual: Toolchain = { cargo: "cargo", flags: [], env: {}, targetFolder };
const debianFolder = join(targetFolder, "debian");

/** Such as `x86_64-unknown-linux-gnu`. */
export function hostTarget(): string {
  return output("rustc", ["--print", "host-tuple"]) || fail("Rust is missing. Install it with rustup.");
}

function hasStandardLibrary(): boolean {
  return existsSync(output("rustc", ["--print", "target-libdir", "--target", TARGET]));
}

function debian(): Toolchain {
  const installed = output("dpkg-query", ["-W", "-f", "$" + "{db:Status-Status} ", ...DEBIAN_PACKAGES]);
  if (installed !== DEBIAN_PACKAGES.map(() => "installed").join(" ")) {
    installPackages(DEBIAN_PACKAGES, `The wasm32 standard library is missing. Run: rustup target add ${TARGET}`);
  }
  const linker = join(dirname(output("rustc", ["--print", "target-libdir"])), "bin", "rust-lld");
  if (!existsSync(linker)) installPackages(["lld"], "A linker for WebAssembly is missing: install lld.");
  return {
    cargo: "/usr/bin/cargo",
    flags: ["-Zbuild-std=std,panic_abort"],
    env: {
      RUSTC: "/usr/bin/rustc",
      RUSTC_BOOTSTRAP: "1",
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: existsSync(linker) ? linker : "wasm-ld",
    },
    targetFolder: debianFolder,
  };
}

export function wasmToolchain(): Toolchain {
  if (!output("cargo", ["--version"])) fail("Rust is missing. Install it with rustup, and run this again.");
  if (hasStandardLibrary()) return usual;
  // Once the fallback has been needed, waiting for rustup again would only slow every build.
  if (!process.env.PROXLAB_NO_RUSTUP && !existsSync(debianFolder) && findOnPath(["rustup", "rustup.exe"])) {
    attempt("rustup", ["target", "add", TARGET], { timeout: RUSTUP_LIMIT_MS });
    if (hasStandardLibrary()) return usual;
  }
  console.log("Building the wasm32 standard library from Debian's packages.");
  return debian();
}
