/** Virtual environments of Python under `target/`, for the tests and the release. */

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { attempt, fail, installPackages, output, root, run } from "./system.ts";
import { targetFolder } from "./toolchain.ts";

export interface Environment {
  /** The path of one of its programs, such as `python` or `pytest`. */
  program(name: string): string;
}

/** The wheel that the tests build and install. */
export const testWheelFolder: string = join(targetFolder, "python", "wheel");

export function findPython(): string {
  const suits = (python: string): boolean =>
    output(python, ["-c", "import ensurepip, sys; print(sys.version_info >= (3, 10))"]) === "True";
  const find = (): string | undefined => [process.env.PYTHON ?? "python3", "python"].find(suits);
  const missing = "Python 3.10 or later, with venv, was not found. Install it, or set PYTHON to its path.";
  if (!find()) installPackages(["python3-venv"], missing);
  return find() ?? fail(missing);
}

export function environmentAt(folder: string): Environment {
  return { program: (name) => join(folder, process.platform === "win32" ? "Scripts" : "bin", name) };
}

/** Makes the environment `name`, unless it is there with these `requirements` already. */
export function pythonEnvironment(name: string, requirements: string[]): Environment {
  const folder = join(targetFolder, "python", name);
  const [environment, stamp] = [environmentAt(folder), join(folder, "requirements.txt")];
  const python = environment.program("python");
  const wanted = [folder, ...requirements].join("\n");
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== wanted || !attempt(python, ["-c", ""])) {
    run(findPython(), ["-m", "venv", "--clear", folder]);
    run(python, ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile", ...requirements]);
    writeFileSync(stamp, wanted);
  }
  return environment;
}

export function testEnvironment(): Environment {
  const lines = readFileSync(join(root, "python", "tests", "requirements.txt"), "utf8").split("\n");
  return pythonEnvironment(
    "tests",
    lines.filter((line) => /^\w/.test(line)),
  );
}

/** Variables under which pip builds the package quickly: from the `dist/` that is there, and with nothing optimised. */
export function quickBuildVariables(): NodeJS.ProcessEnv {
  return {
    ...process.env,
    PROXLAB_DIST: join(root, "dist"),
    CARGO_TARGET_DIR: targetFolder,
    MATURIN_PEP517_ARGS: "--profile quick",
    PIP_DISABLE_PIP_VERSION_CHECK: "1",
  };
}
