/** Bundles the scripts, and writes the pages and the type declarations. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { LANGUAGES } from "../../www/i18n/language.ts";
import { root } from "../system.ts";
import { mathFont } from "./font.ts";
import { courseSource } from "./lessons.ts";
import { bindingsFolder, type Wasm } from "./wasm.ts";

export type Files = Record<string, string | Buffer>;

function read(path: string): string {
  return readFileSync(join(root, path), "utf8");
}

async function bundle(options: BuildOptions): Promise<string> {
  const { outputFiles } = await build({
    absWorkingDir: root,
    bundle: true,
    minify: true,
    write: false,
    charset: "utf8",
    legalComments: "none",
    logLevel: "warning",
    ...options,
  });
  return outputFiles?.[0]?.text ?? "";
}

/** A style sheet that a script imports becomes its minified text. */
const sheets: Plugin = {
  name: "sheets",
  setup: (build) =>
    build.onLoad({ filter: /\.css$/ }, async ({ path }) => ({
      contents: await bundle({ entryPoints: [path] }),
      loader: "text",
    })),
};

function script(
  entry: string | { contents: string },
  source: "module" | "classic",
  format: "esm" | "iife",
  define = {},
): Promise<string> {
  const alias = {
    "#wasm": join(bindingsFolder, "proxlab.js"),
    "#source": join(root, "www", "wasm", `source-${source}.ts`),
  };
  const input =
    typeof entry === "string"
      ? { entryPoints: [join(root, "www", entry)] }
      : { stdin: { ...entry, resolveDir: join(root, "www") } };
  // A classic script takes its encoding from the page or the server, so it keeps to ASCII.
  return bundle({
    ...input,
    format,
    target: "es2022",
    alias,
    define,
    plugins: [sheets],
    charset: format === "esm" ? "utf8" : "ascii",
  });
}

function dictionary(language: string): Promise<string> {
  const entries = Object.entries<string>(JSON.parse(read(`lang/${language}.json`))).filter(
    ([english, own]) => english !== own,
  );
  const value = JSON.stringify(Object.fromEntries(entries));
  return script(
    { contents: `import { dictionaries } from "./i18n/language.ts"; dictionaries()["${language}"] = ${value};` },
    "module",
    "iife",
  );
}

function course(language: string): Promise<string> {
  const contents = `import { courses } from "./lessons/host.ts"; import { pages } from "./lessons/learn.ts"; courses()["${language}"] = pages(${courseSource(language)});`;
  return script({ contents }, "module", "iife");
}

/** The app with everything inside it. It keeps its own source, from which it can save itself with another scene. */
function standalone(files: Files, parts: string[]): string {
  const inline = (code: string): string => code.replace(/<(?=\/script|!--|script)/gi, "\\x3c");
  const keep = 'globalThis.proxlabPage="<!doctype html>"+document.documentElement.outerHTML;';
  const code = [...parts, "proxlab-app.js", "proxlab-classic.js"].map((name) => inline(String(files[name]))).join("");
  return read("index.html")
    .replace('href="icon.svg"', () => `href="data:image/svg+xml,${encodeURIComponent(String(files["icon.svg"]))}"`)
    .replace(/<link rel="stylesheet".*\s*<link rel="preload".*/, () => `<style>${files["page.css"]}</style>`)
    .replace(
      /<script.*\s*<script.*/,
      () => `<script id="scene" type="application/json"></script>\n<script>${keep}${code}</script>`,
    );
}

export async function buildPages(wasm: Wasm): Promise<Files> {
  const font = await mathFont();
  const identity = { WASM_BUILD_ID: JSON.stringify(wasm.buildId), WASM_SIZE: String(wasm.bytes.length) };
  const gzippedWasm = gzipSync(wasm.bytes).toString("base64");
  const inlined = { ...identity, INLINED: JSON.stringify({ gzippedWasm, font: font.data.toString("base64") }) };
  const parts: Files = {};
  for (const language of Object.keys(LANGUAGES)) {
    if (language !== "en") parts[`proxlab-${language}.js`] = await dictionary(language);
    parts[`proxlab-lessons-${language}.js`] = await course(language);
  }
  const api = read("www/types/api.ts");
  const files: Files = {
    "proxlab.wasm": wasm.bytes,
    "proxlab.woff2": font.data,
    ...parts,
    "index.html": read("index.html"),
    "embed.html": read("www/pages/embed.html"),
    "icon.svg": read("www/pages/icon.svg"),
    "page.css": await bundle({ entryPoints: [join(root, "www", "pages", "page.css")] }),
    "proxlab.js": await script("entries/proxlab.ts", "module", "esm", identity),
    "proxlab-classic.js": await script("entries/proxlab.ts", "classic", "iife", inlined),
    "proxlab-app.js": await script("entries/app.ts", "module", "iife"),
    "proxlab-embed.js": await script("entries/embed.ts", "module", "iife"),
    "proxlab-solver.js": await script("entries/solver.ts", "module", "esm", identity),
    "proxlab-extras.js": "// Empty: the dialogs are in proxlab.js. It is here for scripts that copy it by name.\n",
    "proxlab.d.ts": `${api}\nexport declare const ProxLab: { new (): ProxLabElement };\n`,
    "proxlab-solver.d.ts": `${api.slice(0, api.indexOf("export interface ProxLabElement"))}${SOLVE}`,
    "licences.txt": licences(font.licence),
  };
  return { ...files, "standalone.html": standalone(files, Object.keys(parts)) };
}

const SOLVE = `/** Runs a scene, its JSON, a link or a bare problem to the end. Refused input rejects, with the cause. */
export declare function solve(scene: Scene | string): Promise<Trace>;
`;

/** Of what the scripts bundle. */
function licences(font: string): string {
  const others = [
    ["lit-html", "LICENSE"],
    ["gifenc", "LICENSE.md"],
  ].map(([name, file]) => `${name}\n\n${read(`node_modules/${name}/${file}`)}`);
  return [`proxlab\n\n${read("LICENSE-MIT")}`, `STIX Two Math\n\n${font}`, ...others].join("\n\n");
}
