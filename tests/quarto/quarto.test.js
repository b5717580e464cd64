/** The extension, from its release file, in real Quarto. */

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { launch } from "../../scripts/browser.ts";
import { findQuarto, needPdfTools } from "../../scripts/quarto.ts";
import { version } from "../../scripts/release/dist.ts";
import { serve } from "../../scripts/server.ts";
import { root } from "../../scripts/system.ts";
import { targetFolder } from "../../scripts/toolchain.ts";

const scratch = mkdtempSync(join(tmpdir(), "proxlab-"));
/** Launched by the first test that needs it. */
let browser;
after(async () => {
  await browser?.close();
  rmSync(scratch, { recursive: true, force: true });
});

const [program, ...before] = findQuarto();
const programFolder = join(targetFolder, "debug");
assert.ok(existsSync(join(programFolder, "proxlab")), "The command line is not built. Run: cargo build");
const withProxlab = { ...process.env, PATH: programFolder + delimiter + process.env.PATH };

function attempt(folder, args, env = withProxlab) {
  const { status, stdout, stderr } = spawnSync(program, [...before, ...args], { cwd: folder, env, encoding: "utf8" });
  return { status, log: stdout + stderr };
}

function quarto(folder, args, env) {
  const { status, log } = attempt(folder, args, env);
  assert.equal(status, 0, log);
  return log;
}

execFileSync(process.execPath, ["--import", "tsx", "scripts/release.ts", "quarto", "--out", scratch], {
  cwd: root,
  env: { ...process.env, PROXLAB_DIST: "dist" },
});
quarto(scratch, ["add", "--no-prompt", `proxlab-${version}-quarto.zip`]);

function project(name, files) {
  const folder = join(scratch, name);
  cpSync(join(scratch, "_extensions"), join(folder, "_extensions"), { recursive: true });
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

const fenced = (head, body) => `\n\`\`\`${head}\n${body}\n\`\`\`\n`;
const header = (fields) => `---\ntitle: Notes\nfilters: [proxlab]\n${fields}\n---\n`;
// The comment has all that HTML could take for markup.
const PROBLEM = 'minimize (x - 2)^2 + y^2  # "</script></prox-lab><b>&amp;\nsubject to x<1';
const BLOCK = fenced('{.proxlab method="multipliers" options="r=0.5"}', PROBLEM);

/** Each element's scene and run. No request may fail, and none may go to another host. */
async function labsAt(address, look = async () => {}) {
  browser ??= await launch();
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "response",
    (response) => response.status() >= 400 && /proxlab/.test(response.url()) && faults.push(response.url()),
  );
  await page.goto(address);
  const labs = await page.evaluate(async () => {
    await customElements.whenDefined("prox-lab");
    const describe = async (lab) => {
      await lab.ready;
      const { scene } = lab;
      await lab.run();
      return { scene, value: Number(lab.trace.value.toFixed(5)) };
    };
    return Promise.all([...document.querySelectorAll("prox-lab")].map(describe));
  });
  await look(page);
  await page.close();
  assert.deepEqual(faults, []);
  return labs;
}

test("a website has live elements in a subfolder, and on a slide", async (context) => {
  const folder = project("site", {
    "_quarto.yml": "project:\n  type: website\n",
    "index.qmd": `${header("")}No problem here.`,
    "week/2/scene.json": JSON.stringify({ problem: "minimize x^2 subject to x >= 3" }),
    "week/2/page.qmd": [
      header("lang: pt-BR\nengine: markdown"),
      BLOCK,
      fenced("{proxlab}", `#| step: 2\n#| controls: full\n${PROBLEM}`),
      fenced('{.proxlab src="scene.json" step="1"}', ""),
      fenced("proxlab", "minimize x^2 subject to x >= 2"),
    ].join(""),
    "week/2/slides.qmd": `${header("format: revealjs")}\n## The method\n${BLOCK}`,
  });
  quarto(folder, ["render"]);
  assert.doesNotMatch(readFileSync(join(folder, "_site/index.html"), "utf8"), /proxlab/);
  // The site is itself in a folder of its host.
  const { server, url } = await serve(0, {}, folder);
  context.after(() => server.close());

  const labs = await labsAt(`${url}_site/week/2/page.html`, (page) => page.getByText("Convergiu").first().waitFor());
  assert.deepEqual(
    labs.map(({ value }) => value),
    [1, 1, 9, 4],
  );
  const [first, second, third] = labs.map(({ scene }) => scene);
  assert.deepEqual([first.problem, first.method, first.options], [PROBLEM, "multipliers", { r: 0.5 }]);
  assert.deepEqual([second.problem, second.view.step, third.view.step], [PROBLEM, 2, 1]);
  assert.ok((await fetch(`${url}_site/site_libs/quarto-contrib/proxlab/embed.html`)).ok);

  const [slide] = await labsAt(`${url}_site/week/2/slides.html#/the-method`, async (page) => {
    await page.getByText("Converged").waitFor();
    const { y, height } = await page.locator("prox-lab").boundingBox();
    assert.ok(height > 400 && y + height <= 768, `from ${y}, ${height} high`);
  });
  assert.equal(slide.value, 1);
});

test("a page with embed-resources works alone, from disk", async () => {
  const folder = project("alone", { "page.qmd": header("embed-resources: true") + BLOCK });
  quarto(folder, ["render", "page.qmd"]);
  cpSync(join(folder, "page.html"), join(scratch, "moved.html"));
  assert.equal((await labsAt(pathToFileURL(join(scratch, "moved.html")).href))[0].value, 1);
});

test("a PDF from a subfolder has the figure, by LaTeX and by Typst", () => {
  needPdfTools();
  const formats = "format:\n  pdf: { pdf-engine: pdflatex, documentclass: article, latex-auto-install: false }";
  const body = `See @fig-run.\n\n::: {#fig-run}\n${BLOCK}\nThe run.\n:::\n`;
  const folder = project("paper", {
    "_quarto.yml": "project:\n  type: default\n",
    "week/latex.qmd": header(formats) + body,
    "week/typst.qmd": header("format: typst") + body,
  });
  quarto(folder, ["render"]);
  const textOf = (name) => execFileSync("pdftotext", [join(folder, "week", name), "-"], { encoding: "utf8" });
  for (const name of ["latex.pdf", "typst.pdf"]) {
    assert.match(textOf(name), /See Figure\s1.*Level sets of.*Figure\s1: The run/s);
  }
  assert.deepEqual(
    readdirSync(join(folder, "week")).filter((name) => name.startsWith("proxlab-")),
    [],
  );
});

test("without the command line, the problem is printed and a warning says why", () => {
  const folder = project("bare", { "page.qmd": header("format: latex") + BLOCK });
  const holdsProxlab = (folder) => spawnSync(join(folder, "proxlab"), ["--version"]).status === 0;
  const PATH = process.env.PATH.split(delimiter)
    .filter((folder) => !holdsProxlab(folder))
    .join(delimiter);
  assert.match(quarto(folder, ["render", "page.qmd"], { ...process.env, PATH }), /command proxlab was not found/);
  assert.match(readFileSync(join(folder, "page.tex"), "utf8"), /subject to x<1/);
});

test("a mistake ends the render, and is named", () => {
  const folder = project("mistakes", {
    "setting.qmd": header("") + fenced('{.proxlab r="0.5"}', PROBLEM),
    "problem.qmd": header("format: latex") + fenced("proxlab", "minimize x +"),
  });
  for (const [name, cause] of [
    ["setting.qmd", /setting\.qmd: a block has no setting “r”/],
    ["problem.qmd", /line 1, column/],
  ]) {
    const { status, log } = attempt(folder, ["render", name]);
    assert.notEqual(status, 0);
    assert.match(log, cause);
  }
});
