/** The files of `dist/`, and how each is made. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { LANGUAGES } from "../../www/i18n/language.ts";
import { root } from "../system.ts";
import { Bundler } from "./bundle.ts";
import { elementDeclarations, solverDeclarations } from "./declarations.ts";
import { FONT_PACKAGE, mathFont } from "./font.ts";
import { readCourse, readSamples } from "./lessons.ts";
import { licences } from "./licences.ts";
import { buildWorkbookWasm, type Wasm } from "./wasm.ts";

export type Content = string | Buffer;

function read(path: string): string {
  return readFileSync(join(root, path), "utf8");
}

function dictionarySource(language: string): string {
  const entries = Object.entries<string>(JSON.parse(read(`lang/${language}.json`)));
  const dictionary = JSON.stringify(Object.fromEntries(entries.filter(([english, own]) => english !== own)));
  return `import { dictionaries } from "./i18n/language.ts"; dictionaries()["${language}"] = ${dictionary};`;
}

function lessonsSource(language: string): string {
  return `import { courses } from "./lessons/host.ts"; courses()["${language}"] = ${JSON.stringify(readCourse(language))};`;
}

/** A file is made when it is first asked for, so the development server makes only what the open page needs. */
export class Site {
  readonly #recipes = new Map<string, () => Content | Promise<Content>>();
  readonly #made = new Map<string, Promise<Content>>();

  constructor(wasm: Wasm, { isDev = false } = {}) {
    const bundler = new Bundler(isDev);
    const add = (name: string, recipe: () => Content | Promise<Content>): unknown => this.#recipes.set(name, recipe);
    const constants = { WASM_BUILD_ID: wasm.buildId, WASM_SIZE: wasm.bytes.length };

    add("proxlab.wasm", () => wasm.bytes);
    add("proxlab.woff2", mathFont);
    add("proxlab.js", () => bundler.script({ entry: "entries/proxlab.ts", format: "esm", constants }));
    add("proxlab-solver.js", () => bundler.script({ entry: "entries/solver.ts", format: "esm", constants }));
    add("proxlab-lesson.js", async () => {
      // It imports the element, so a page that has both has one engine.
      return `import "./proxlab.js";\n${await bundler.script({ entry: "entries/lesson.ts", format: "esm" })}`;
    });
    add("proxlab-lesson-classic.js", () => bundler.script({ entry: "entries/lesson.ts", format: "iife" }));
    add("proxlab-course.js", () => bundler.script({ entry: "entries/course.ts", format: "iife" }));
    add("proxlab-editor.js", () =>
      bundler.script({ entry: "entries/editor.ts", format: "iife", constants: { SAMPLES: readSamples() } }),
    );
    add("proxlab-lesson-page.js", () => bundler.script({ entry: "entries/lesson-page.ts", format: "iife" }));
    add("proxlab-app.js", () => bundler.script({ entry: "entries/app.ts", format: "iife" }));
    add("proxlab-embed.js", () => bundler.script({ entry: "entries/embed.ts", format: "iife" }));
    add("proxlab-classic.js", async () => {
      const INLINED = {
        gzippedWasm: gzipSync(wasm.bytes).toString("base64"),
        font: (await mathFont()).toString("base64"),
      };
      const entry = "entries/proxlab.ts";
      return bundler.script({ entry, format: "iife", isSelfContained: true, constants: { ...constants, INLINED } });
    });
    add("proxlab-workbook.js", () => {
      const WORKBOOK_WASM = gzipSync(buildWorkbookWasm()).toString("base64");
      return bundler.script({ entry: "entries/workbook.ts", format: "iife", constants: { WORKBOOK_WASM } });
    });
    add(
      "proxlab-extras.js",
      () => "// Empty: the dialogs are in proxlab.js. It is here for scripts that copy it by name.\n",
    );

    const onDemand = ["proxlab-course.js", "proxlab-editor.js", "proxlab-lesson-page.js"];
    const addOnDemand = (name: string, source: () => string): void => {
      onDemand.push(name);
      add(name, () => bundler.script({ entry: { contents: source() }, format: "iife" }));
    };
    for (const language of Object.keys(LANGUAGES)) {
      if (language !== "en") addOnDemand(`proxlab-${language}.js`, () => dictionarySource(language));
      addOnDemand(`proxlab-lessons-${language}.js`, () => lessonsSource(language));
    }

    add("index.html", () => read("index.html"));
    add("embed.html", () => read("www/pages/embed.html"));
    add("icon.svg", () => read("www/pages/icon.svg"));
    add("page.css", () => bundler.styles(join(root, "www", "pages", "page.css")));
    add("proxlab.d.ts", elementDeclarations);
    add("proxlab-solver.d.ts", solverDeclarations);
    add("licences.txt", async () => {
      await Promise.all(this.names.filter((name) => name.endsWith(".js")).map((name) => this.file(name)));
      return licences([...bundler.packages, FONT_PACKAGE]);
    });
    add("standalone.html", () => this.#standalone([...onDemand, "proxlab-app.js", "proxlab-classic.js"]));
  }

  get names(): string[] {
    return [...this.#recipes.keys()];
  }

  async file(name: string): Promise<Content> {
    const recipe = this.#recipes.get(name);
    if (!recipe) throw new Error(`The site has no file ${name}.`);
    const made = this.#made.get(name) ?? Promise.resolve(recipe());
    this.#made.set(name, made);
    return made;
  }

  /**
   * The app with everything inside it, its notices too. It keeps its own source, as far as the parser has read it when
   * its one script runs, and from that it can save itself with another scene.
   */
  async #standalone(scripts: string[]): Promise<string> {
    const text = async (name: string): Promise<string> => String(await this.file(name));
    const inline = async (name: string): Promise<string> =>
      (await text(name)).replace(/<(?=\/script|!--|script)/gi, "\\x3c");
    // The editor finds by these comments the scripts that a downloaded lesson needs.
    const marked = async (name: string): Promise<string> => `/*|${name}|*/${await inline(name)}/*|${name}|*/`;
    const keepSource = 'globalThis.proxlabPage="<!doctype html>"+document.documentElement.outerHTML;';
    const inside = [
      '<script id="scene" type="application/json"></script>',
      `<script id="licences.txt" type="text/plain">\n${await inline("licences.txt")}</script>`,
      `<script>${keepSource}${(await Promise.all(scripts.map(marked))).join("")}</script>`,
    ];
    const [icon, styles] = [encodeURIComponent(await text("icon.svg")), await text("page.css")];
    return read("index.html")
      .replace('href="icon.svg"', () => `href="data:image/svg+xml,${icon}"`)
      .replace(/<link rel="stylesheet".*\s*<link rel="preload".*/, () => `<style>${styles}</style>`)
      .replace(/<script src="proxlab-app.js".*\s*<script.*/, () => inside.join("\n"));
  }
}
