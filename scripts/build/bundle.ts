/** Bundles scripts and style sheets with esbuild. */

import { join } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { root } from "../system.ts";
import { bindingsFolder } from "./wasm.ts";

export interface Script {
  /** A path under `www/`, or source code that stands there. */
  entry: string | { contents: string };
  format: "esm" | "iife";
  /** Whether it carries the wasm and the font inside, and so takes `source-classic.ts` as `#source`. */
  isSelfContained?: boolean;
  /** The constants of `www/types/ambient.d.ts`. */
  constants?: Record<string, unknown>;
}

export class Bundler {
  /** The npm packages that have gone into a bundle so far. */
  readonly packages = new Set<string>();
  readonly #isDev: boolean;

  /** For development, scripts are not minified and carry source maps. */
  constructor(isDev: boolean) {
    this.#isDev = isDev;
  }

  styles(path: string): Promise<string> {
    return this.#bundle({ entryPoints: [path], minify: true });
  }

  script({ entry, format, isSelfContained, constants = {} }: Script): Promise<string> {
    const www = join(root, "www");
    // A style sheet that a script imports becomes its text.
    const sheets: Plugin = {
      name: "sheets",
      setup: (build) =>
        build.onLoad({ filter: /\.css$/ }, async ({ path }) => ({ contents: await this.styles(path), loader: "text" })),
    };
    return this.#bundle({
      ...(typeof entry === "string" ? { entryPoints: [join(www, entry)] } : { stdin: { ...entry, resolveDir: www } }),
      format,
      target: "es2022",
      alias: {
        "#wasm": join(bindingsFolder, "proxlab.js"),
        "#workbook": join(bindingsFolder, "workbook.js"),
        "#source": join(www, "wasm", isSelfContained ? "source-classic.ts" : "source-module.ts"),
      },
      define: Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)])),
      plugins: [sheets],
      minify: !this.#isDev,
      sourcemap: this.#isDev && "inline",
      banner: { js: "/*! proxlab: MIT OR Apache-2.0. The notices of what it includes are in licences.txt. */" },
      // A classic script takes its encoding from the page or the server, so it keeps to ASCII.
      charset: format === "esm" ? "utf8" : "ascii",
    });
  }

  async #bundle(options: BuildOptions): Promise<string> {
    const { outputFiles, metafile } = await build({
      absWorkingDir: root,
      bundle: true,
      write: false,
      metafile: true,
      charset: "utf8",
      legalComments: "none",
      logLevel: "warning",
      ...options,
    });
    for (const path of Object.keys(metafile?.inputs ?? {})) {
      const name = path.match(/node_modules\/((?:@[^/]+\/)?[^/]+)/)?.[1];
      if (name) this.packages.add(name);
    }
    return outputFiles?.[0]?.text ?? "";
  }
}
