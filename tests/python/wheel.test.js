/** The package in clean environments outside the checkout: from the wheel that was just built, and from a git URL. */

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import {
  environmentAt,
  findPython,
  quickBuildVariables,
  testEnvironment,
  testWheelFolder,
} from "../../scripts/python.ts";
import { root } from "../../scripts/system.ts";
import { snapshot } from "../install/snapshot.js";

const PROBLEM = "minimize max((x - 3)^2, x) subject to x <= 1";
const scratch = mkdtempSync(join(tmpdir(), "proxlab-"));
after(() => rmSync(scratch, { recursive: true, force: true }));

const USE = `
import gzip, importlib.metadata, proxlab
print(round(proxlab.solve("${PROBLEM}").value, 5))
proxlab.plot("${PROBLEM}", "figure.pdf", width="7cm")
print(open("figure.pdf", "rb").read(4).decode())
print(proxlab.show("${PROBLEM}").scene["problem"])
files = {file.name: file for file in importlib.metadata.files("proxlab")}
print(b"prox-lab" in gzip.decompress(files["proxlab-classic.js.gz"].read_binary()), "py.typed" in files)
print("pyo3" in files["licences-native.txt"].read_text(), "lit-html" in files["licences.txt"].read_text())
`;

function worksFrom(name, source) {
  const options = { cwd: scratch, encoding: "utf8", stdio: "pipe" };
  execFileSync(findPython(), ["-m", "venv", name], options);
  const { program } = environmentAt(join(scratch, name));
  execFileSync(program("pip"), ["install", "--no-compile", source], { ...options, env: quickBuildVariables() });
  // Neither Rust nor Node is within reach.
  const bare = { ...options, env: { PATH: "" } };
  assert.equal(execFileSync(program("python"), ["-c", USE], bare), `4.0\n%PDF\n${PROBLEM}\nTrue True\nTrue True\n`);
  assert.match(
    execFileSync(program("proxlab"), ["run", "-"], { ...bare, input: PROBLEM }),
    /converged[\s\S]*value = 4/,
  );
}

test("the wheel works, and serves every Python from 3.10 on", () => {
  const [wheel] = readdirSync(testWheelFolder);
  assert.match(wheel, /-cp310-abi3-/);
  worksFrom("from-wheel", join(testWheelFolder, wheel));
});

test("so does a git URL, which builds on install", () => {
  worksFrom("from-git", `git+${pathToFileURL(snapshot(join(scratch, "repository")))}#subdirectory=python`);
});

test("a build with no Rust or Node says what it needs", () => {
  const build = "import proxlab_backend; proxlab_backend.build_wheel('.')";
  const options = { cwd: join(root, "python", "backend"), env: { PATH: "" }, encoding: "utf8" };
  const { status, stderr } = spawnSync(testEnvironment().program("python"), ["-B", "-c", build], options);
  assert.equal(status, 1);
  assert.match(stderr, /^To build proxlab from its source you need Rust .* Node 20/);
});
