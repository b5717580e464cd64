/** What is published carries the notices of everything in it. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { pageTest, press, saved } from "./page.js";

const notices = readFileSync("dist/licences.txt", "utf8");

test("licences.txt names each linked crate, each bundled package and the font, with their terms", () => {
  const tree = [
    "tree",
    "--locked",
    "-e",
    "normal,no-proc-macro",
    "--target",
    "wasm32-unknown-unknown",
    "--prefix",
    "none",
  ];
  const crates = [...execFileSync("cargo", tree, { encoding: "utf8" }).matchAll(/^(\S+) v(\S+)$/gm)];
  assert.ok(crates.some(([, name]) => name === "nalgebra"));
  for (const [, name, version] of crates) assert.ok(notices.includes(`\n${name} ${version} (`), name);
  for (const part of ["lit-html", "gifenc", "stix-two-math", "SIL OPEN FONT LICENSE", "Rust standard library"])
    assert.ok(notices.includes(part), part);
  assert.match(notices, /^nalgebra .*\(Apache-2\.0\)\n(.+\n)*=+\n\s*Apache License/m);
});

pageTest("standalone.html has them, and so has a page that it saves", { path: null }, async (page) => {
  await page.goto(pathToFileURL("dist/standalone.html").href);
  await page.getByText("Converged").waitFor();
  await press(page, "More");
  for (const path of ["dist/standalone.html", await saved(page, () => press(page, "Download as a page"))])
    assert.ok(readFileSync(path, "utf8").includes(notices), path);
});
