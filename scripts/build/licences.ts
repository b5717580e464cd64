/** Writes the notices of everything that is compiled or bundled into `dist/`, the program or the Python package. */

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fail, output, root } from "../system.ts";
import { hostTarget, TARGET } from "../toolchain.ts";

interface Component {
  name: string;
  /** An SPDX expression. */
  licence: string;
  /** The texts of its licence files. */
  texts: string[];
}

/** The parts of `cargo metadata` that are read. */
interface Metadata {
  packages: {
    id: string;
    name: string;
    version: string;
    license: string | null;
    authors: string[];
    manifest_path: string;
    targets: { kind: string[] }[];
  }[];
  resolve: { nodes: { id: string; deps: { pkg: string; dep_kinds: { kind: string | null }[] }[] }[] };
}

function offersMit(licence: string): boolean {
  return /\bMIT\b/.test(licence) && !licence.includes(" AND ");
}

function mitLicence(holders: string): string {
  return readFileSync(join(root, "LICENSE-MIT"), "utf8").replace(/^Copyright.*/m, () => `Copyright (c) ${holders}`);
}

/** Where a package offers a choice, MIT is taken, since its text is short. A `NOTICE` file always goes along. */
function component(name: string, licence: string, folder: string, holders: string): Component {
  const all = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => entry.name)
    .sort();
  const takesMit = offersMit(licence) && all.some((file) => /mit/i.test(file));
  const files = takesMit ? all.filter((file) => /mit|notice/i.test(file)) : all;
  if (files.length > 0) return { name, licence, texts: files.map((file) => readFileSync(join(folder, file), "utf8")) };
  if (offersMit(licence)) return { name, licence, texts: [mitLicence(holders)] };
  return fail(`${name} is under “${licence}”, and its package has no licence file to ship with it.`);
}

/** The crates that are linked into ours on `target`. Macros, build scripts and tests leave none of their code there. */
function crates(ours: string[], target: string): Component[] {
  const json = output("cargo", ["metadata", "--locked", "--format-version", "1", "--filter-platform", target]);
  const { packages, resolve }: Metadata = JSON.parse(json || fail("Failed: cargo metadata"));
  const macros = packages.filter(({ targets }) => targets.some(({ kind }) => kind.includes("proc-macro")));
  const own = packages.filter(({ name }) => ours.includes(name)).map(({ id }) => id);
  const linked = new Set(own);
  // A loop over a set also visits what is added to it meanwhile.
  for (const id of linked) {
    for (const { pkg, dep_kinds } of resolve.nodes.find((node) => node.id === id)?.deps ?? []) {
      if (dep_kinds.some(({ kind }) => kind === null) && !macros.some((macro) => macro.id === pkg)) linked.add(pkg);
    }
  }
  return packages
    .filter(({ id }) => linked.has(id) && !own.includes(id))
    .map(({ name, version, license, authors, manifest_path }) =>
      component(
        `${name} ${version}`,
        license ?? "",
        dirname(manifest_path),
        authors.join(", ") || `the ${name} authors`,
      ),
    );
}

function npmPackage(name: string): Component {
  const folder = join(root, "node_modules", name);
  const { version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return component(`${name} ${version}`, license, folder, `the ${name} authors`);
}

/** For `dist/`. `npmPackages` names those that the scripts and the font come from. */
export function licences(npmPackages: string[]): string {
  return notices([...npmPackages.toSorted().map(npmPackage), ...crates(["proxlab", "proxlab-workbook"], TARGET)]);
}

/** For what is compiled for this machine from our crates `ours`. The font of the figures is compiled in. */
export function nativeLicences(ours: string[]): string {
  const texts = [readFileSync(join(root, "src/plot/figure/font/OFL.txt"), "utf8")];
  return notices([{ name: "STIX Two Math", licence: "OFL-1.1", texts }, ...crates(ours, hostTarget())]);
}

/** Components with one text share a section. */
function notices(included: Component[]): string {
  const components: Component[] = [
    { name: "proxlab", licence: "MIT OR Apache-2.0", texts: [readFileSync(join(root, "LICENSE-MIT"), "utf8")] },
    {
      name: "The Rust standard library",
      licence: "MIT OR Apache-2.0",
      texts: [mitLicence("The Rust Project Contributors")],
    },
    ...included,
  ];
  const sections = new Map<string, string[]>();
  for (const { name, licence, texts } of components) {
    const text = texts.map((text) => text.replaceAll("\r", "").trim()).join("\n\n");
    sections.set(text, [...(sections.get(text) ?? []), `${name} (${licence})`]);
  }
  const rule = "=".repeat(80);
  const written = [...sections].map(([text, names]) => `${rule}\n${names.join("\n")}\n${rule}\n\n${text}\n`);
  return ["proxlab includes the following works, under these licences.\n", ...written].join("\n");
}
