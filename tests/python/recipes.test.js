/** The recipes for MkDocs and Sphinx, as docs/embedding.md prints them, with the site's release file. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { launch } from "../../scripts/browser.ts";
import { testEnvironment } from "../../scripts/python.ts";
import { version } from "../../scripts/release/dist.ts";
import { serve } from "../../scripts/server.ts";
import { root } from "../../scripts/system.ts";

const scratch = mkdtempSync(join(tmpdir(), "proxlab-"));
const { program } = testEnvironment();
const { server, url } = await serve(0, {}, scratch);
const browser = await launch();
after(async () => {
  await browser.close();
  server.close();
  rmSync(scratch, { recursive: true, force: true });
});

execFileSync(process.execPath, ["--import", "tsx", "scripts/release.ts", "site", "--out", scratch], {
  cwd: root,
  env: { ...process.env, PROXLAB_DIST: "dist" },
});
const run = (name, ...args) => execFileSync(program(name), args, { cwd: scratch, stdio: "pipe" });
const unzipInto = (folder) => run("python", "-m", "zipfile", "-e", `proxlab-${version}-site.zip`, folder);

function write(path, text) {
  mkdirSync(dirname(join(scratch, path)), { recursive: true });
  writeFileSync(join(scratch, path), text);
}

function codeUnder(heading) {
  const sections = readFileSync(join(root, "docs", "embedding.md"), "utf8").split("\n## ");
  const section = sections.find((text) => text.startsWith(`${heading}\n`));
  return [...section.matchAll(/^```\w+\n(.*?)^```/gms)].map(([, code]) => code);
}

async function solvesAt(path) {
  const page = await browser.newPage();
  // MkDocs's own theme asks another host for its highlighter.
  await page.route(
    (address) => !address.href.startsWith(url),
    (route) => route.abort(),
  );
  await page.goto(url + path);
  await page.getByText("Converged").waitFor();
  const value = await page.locator("prox-lab").evaluate((lab) => lab.run().then(() => lab.trace.value));
  assert.ok(Math.abs(value - 0.5) < 1e-6, String(value));
  await page.close();
}

test("MkDocs", () => {
  const [settings, markdown] = codeUnder("MkDocs");
  unzipInto("mkdocs/docs");
  write("mkdocs/mkdocs.yml", `site_name: Notes\n${settings}`);
  write("mkdocs/docs/week/two.md", `# Two\n\n${markdown}`);
  run("mkdocs", "build", "--config-file", "mkdocs/mkdocs.yml");
  return solvesAt("mkdocs/site/week/two/");
});

test("Sphinx", () => {
  const [settings, rest] = codeUnder("Sphinx");
  unzipInto("sphinx/_static");
  write("sphinx/conf.py", settings);
  write("sphinx/index.rst", "Notes\n=====\n\n.. toctree::\n\n   week/two\n");
  write("sphinx/week/two.rst", `Two\n===\n\n${rest}`);
  run("sphinx-build", "-W", "sphinx", "sphinx-site");
  return solvesAt("sphinx-site/week/two.html");
});
