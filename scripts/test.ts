/** Every check, quickest first. */

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { findChromium, findFirefox } from "./browser.ts";
import { output, root, run, runTool } from "./system.ts";

for (const [component, command] of [
  ["rustfmt", "fmt"],
  ["clippy", "clippy"],
] as const) {
  if (!output("cargo", [command, "--version"])) run("rustup", ["component", "add", component], { timeout: 120_000 });
}
run("cargo", ["fmt", "--all", "--check"]);
runTool("@biomejs/biome/bin/biome", ["ci", "--error-on-warnings"]);
run("cargo", ["clippy", "--locked", "--workspace", "--no-default-features", "--all-targets", "--", "-D", "warnings"]);
run("cargo", ["test", "--locked"]);

// tsc needs the declarations that the build writes for the wasm.
await import("./build.ts");
runTool("typescript/bin/tsc", []);

findChromium();
findFirefox();
const files = ["browser", "install"].flatMap((name) => {
  const folder = join(root, "tests", name);
  return readdirSync(folder)
    .filter((file) => file.endsWith(".test.js"))
    .map((file) => join(folder, file));
});
run(process.execPath, ["--import", "tsx", "--test", "--test-concurrency=1", ...files]);
