/** Installing the package and the program, into empty projects outside the checkout. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { build, createServer, preview } from "vite";
import { launch } from "../../scripts/browser.ts";
import { serve } from "../../scripts/server.ts";
import { root } from "../../scripts/system.ts";
import { targetFolder } from "../../scripts/toolchain.ts";
import { snapshot } from "./snapshot.js";

const PROBLEM = "minimize max((x - 3)^2, x) subject to x <= 1";
const scratch = mkdtempSync(join(tmpdir(), "proxlab-"));
// The target folder is shared, so the dependencies are compiled already, and so is the wasm if the sources are whole.
const env = { ...process.env, CARGO_TARGET_DIR: targetFolder };
const run = (cwd, program, args, input) =>
  execFileSync(program, args, { cwd, env, input, encoding: "utf8", stdio: "pipe" });
const browser = await launch();
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true, force: true });
});

const repository = snapshot(join(scratch, "repository"));

async function solvesAt(address) {
  const page = await browser.newPage();
  await page.goto(address);
  await page
    .getByRole("status")
    .filter({ hasText: /Converged[\s\S]*with value 4/ })
    .waitFor();
  await page.getByRole("button", { name: "More" }).click();
  await page.getByRole("dialog").waitFor();
  await page.close();
}

async function worksFrom(name, source) {
  const project = join(scratch, name);
  const write = (file, text) => writeFileSync(join(project, file), text);
  mkdirSync(project);
  write("package.json", '{ "private": true, "type": "module" }');
  run(project, "npm", ["install", "--no-audit", "--no-fund", source]);

  write(
    "main.ts",
    `import "proxlab";
    import { solve, type Trace } from "proxlab/solver";
    const trace: Trace = await solve({ problem: "${PROBLEM}" });
    const lab = document.createElement("prox-lab");
    lab.scene = { problem: "${PROBLEM}", start: trace.x };
    document.body.append(lab);
    // @ts-expect-error
    lab.trace?.unknown;
    // @ts-expect-error: a step of a large run on data has no x.
    trace.steps[0].x.length;`,
  );
  run(project, process.execPath, [
    join(root, "node_modules/typescript/bin/tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "preserve",
    "--target",
    "es2022",
    "main.ts",
  ]);
  write(
    "node.js",
    `import { solve } from "proxlab/solver"; console.log((await solve("${PROBLEM}")).value.toFixed(5), await solve("x +").catch((error) => error.message));`,
  );
  assert.match(run(project, process.execPath, ["node.js"]), /^4\.00000 line 1/);

  write(
    "plain.html",
    `<!doctype html><script type="module" src="node_modules/proxlab/dist/proxlab.js"></script><prox-lab problem="${PROBLEM}"></prox-lab>`,
  );
  const { server, url } = await serve(0, {}, project);
  await solvesAt(`${url}plain.html`).finally(() => server.close());

  write("index.html", '<!doctype html><body><script type="module" src="./main.ts"></script>');
  const config = {
    root: project,
    logLevel: "silent",
    server: { host: "127.0.0.1", port: 0 },
    preview: { host: "127.0.0.1", port: 0 },
  };
  await build(config);
  for (const start of [() => preview(config), async () => (await createServer(config)).listen()]) {
    const vite = await start();
    await solvesAt(vite.resolvedUrls.local[0]).finally(() => vite.close());
  }
}

test("the tarball works in Node, with a script tag and through Vite", () => {
  // dist/ has just been built.
  const [{ filename }] = JSON.parse(
    run(root, "npm", ["pack", "--json", "--ignore-scripts", "--pack-destination", scratch]).replace(/^[^[]*/, ""),
  );
  return worksFrom("from-tarball", join(scratch, filename));
});

test("so does a git URL, which builds on install", () => worksFrom("from-git", `git+${pathToFileURL(repository)}`));

test("cargo installs the program from a path and from a git URL", () => {
  for (const [name, source] of [
    ["path", ["--path", repository]],
    ["git", ["--git", pathToFileURL(repository).href, "proxlab"]],
  ]) {
    // Cargo moves the program out of the target folder. Under another profile, it leaves the one that other tests run.
    run(scratch, "cargo", ["install", "--locked", "--profile", "quick", "--root", join(scratch, name), ...source]);
    assert.match(
      run(scratch, join(scratch, name, "bin", "proxlab"), ["run", "-"], PROBLEM),
      /converged[\s\S]*value = 4/,
    );
  }
});
