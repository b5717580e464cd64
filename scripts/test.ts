/** `npm test` runs every check. `npm test -- NAME...` runs the parts, or the files of `tests/browser/`, that it names. */

import { readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { findChromium, findFirefox, findWebKit } from "./browser.ts";
import { findWithConda } from "./conda.ts";
import { findPdfLatex, findPoppler } from "./latex.ts";
import { findHtmlPurifier } from "./purifier.ts";
import { quickBuildVariables, testEnvironment, testWheelFolder } from "./python.ts";
import { findQuarto } from "./quarto.ts";
import { fail, output, root, run, start, toolPath } from "./system.ts";

function testFiles(folder: string): string[] {
  const names = readdirSync(join(root, "tests", folder)).filter((name) => name.endsWith(".test.js"));
  return names.map((name) => join("tests", folder, name));
}

function node(...args: string[]): Promise<void> {
  return start(process.execPath, args);
}

function nodeTests(files: string[]): Promise<void> {
  return node("--import", "tsx", "--test", "--test-concurrency=2", ...files);
}

function needCargoCommand(command: string, component: string): void {
  if (!output("cargo", [command, "--version"])) run("rustup", ["component", "add", component], { timeout: 120_000 });
}

const PARTS = ["format", "clippy", "rust", "types", "browser", "install", "python", "quarto"];
const nameOf = (file: string): string => basename(file, ".test.js");
const names = process.argv.slice(2);
const known = [...PARTS, ...testFiles("browser").map(nameOf)];
const unknown = names.find((name) => !known.includes(name));
if (unknown) fail(`There is no test called “${unknown}”. The names are: ${known.join(", ")}.`);

const wants = (part: string): boolean => names.length === 0 || names.includes(part);
const browserFiles = testFiles("browser").filter((file) => wants("browser") || names.includes(nameOf(file)));
const durations: string[] = [];

async function timed(name: string, act: () => Promise<unknown>): Promise<void> {
  const began = performance.now();
  await act();
  durations.push(`${name} ${Math.round((performance.now() - began) / 1000)} s`);
}

async function checkFormat(): Promise<void> {
  needCargoCommand("fmt", "rustfmt");
  await start("cargo", ["fmt", "--all", "--check"]);
  await node(toolPath("@biomejs/biome/bin/biome"), "ci", "--error-on-warnings");
  const [actionlint, ...before] = findWithConda("actionlint") ?? [];
  if (actionlint) await start(actionlint, before);
  else console.log("The workflows were not checked. For that, install actionlint or micromamba.");
}

/** Builds the wheel as a user would, and installs it beside the tools that test it. */
async function checkPython(): Promise<void> {
  const { program } = testEnvironment();
  run(program("ruff"), ["format", "--check"]);
  run(program("ruff"), ["check"]);
  rmSync(testWheelFolder, { recursive: true, force: true });
  const env = quickBuildVariables();
  run(program("pip"), ["wheel", "--no-deps", "--wheel-dir", testWheelFolder, "./python"], { env });
  const wheels = readdirSync(testWheelFolder).map((name) => join(testWheelFolder, name));
  run(program("pip"), ["install", "--quiet", "--no-deps", "--force-reinstall", ...wheels], { env });
  run(program("mypy"), [], { cwd: join(root, "python") });
  run(program("pytest"), ["python"]);
  findChromium();
  await nodeTests(testFiles("python"));
}

async function checkQuarto(): Promise<void> {
  findQuarto();
  findChromium();
  await nodeTests(testFiles("quarto"));
}

async function checkNative(): Promise<void> {
  if (wants("clippy")) {
    needCargoCommand("clippy", "clippy");
    const everything = ["--locked", "--workspace", "--no-default-features", "--all-targets"];
    await timed("clippy", () => start("cargo", ["clippy", ...everything, "--", "-D", "warnings"]));
  }
  if (wants("rust")) await timed("rust", () => start("cargo", ["test", "--locked"]));
  // Some browser tests compare the page with the native program, and Quarto draws with it.
  else if (browserFiles.length > 0 || wants("quarto"))
    await timed("program", () => start("cargo", ["build", "--locked"]));
}

async function buildPage(): Promise<void> {
  if (!["types", "install", "python", "quarto"].some(wants) && browserFiles.length === 0) return;
  await timed("build", () => node("--import", "tsx", "scripts/build.ts"));
  // tsc needs the declarations that the build writes for the wasm.
  if (wants("types")) await timed("types", () => node(toolPath("typescript/bin/tsc")));
}

if (wants("format")) await timed("format", checkFormat).catch(fail);
// Optimising the wasm keeps only one core busy, so the native checks run beside it.
for (const result of await Promise.allSettled([checkNative(), buildPage()]))
  if (result.status === "rejected") fail(String(result.reason));
if (browserFiles.length > 0) {
  findChromium();
  if (browserFiles.some((file) => nameOf(file) === "firefox")) findFirefox();
  if (browserFiles.some((file) => nameOf(file) === "webkit")) findWebKit();
  if (browserFiles.some((file) => nameOf(file) === "purifier")) findHtmlPurifier();
  if (browserFiles.some((file) => ["latex", "paper"].includes(nameOf(file)))) findPdfLatex();
  if (browserFiles.some((file) => nameOf(file) === "paper")) findPoppler("pdftoppm");
  await timed("browser", () => nodeTests(browserFiles)).catch(fail);
}
if (wants("install")) await timed("install", () => nodeTests(testFiles("install"))).catch(fail);
if (wants("python")) await timed("python", checkPython).catch(fail);
if (wants("quarto")) await timed("quarto", checkQuarto).catch(fail);
console.log(`Passed: ${durations.join(", ")}.`);
