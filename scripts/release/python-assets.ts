/** Writes what the wheel holds besides Python and Rust: the widget's module, the element, and the licences. */

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { LANGUAGES } from "../../www/i18n/language.ts";
import { Bundler } from "../build/bundle.ts";
import { nativeLicences } from "../build/licences.ts";
import { root } from "../system.ts";
import { distFile, ownLicences } from "./dist.ts";

/** The element, and each file that it may ask for. */
const ELEMENT_FILES = [
  "proxlab-classic.js",
  "proxlab-workbook.js",
  "standalone.html",
  ...Object.keys(LANGUAGES).flatMap((language) => (language === "en" ? [] : `proxlab-${language}.js`)),
];

function writeFolder(path: string, files: [string, string | Buffer][]): void {
  const folder = join(root, "python", path);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const [name, content] of files) writeFileSync(join(folder, name), content);
}

writeFolder("proxlab/assets", [
  ["widget.js", await new Bundler(false).script({ entry: "entries/widget.ts", format: "esm" })],
  ...ELEMENT_FILES.map((name): [string, Buffer] => [`${name}.gz`, gzipSync(distFile(name))]),
]);
writeFolder("licences", [
  ...ownLicences(),
  ["licences.txt", distFile("licences.txt")],
  ["licences-native.txt", nativeLicences(["proxlab", "proxlab-python"])],
]);
