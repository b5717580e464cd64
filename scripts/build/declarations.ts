/** The package's type declarations: `www/types/api.ts`, with the types that it takes from Rust written out. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fail, root } from "../system.ts";
import { bindingsFolder } from "./wasm.ts";

const IMPORT = /^import type \{([^}]*)\} from "#wasm";$/m;
/** An interface or a type alias as tsify writes it, with its comment. The group is its name. */
const DECLARATION = /^(?:\/\*\*\n(?: \*.*\n)*? \*\/\n)?export (?:interface (\w+)[\s\S]*?^\}|type (\w+)[\s\S]*?;$)/gm;

/** The generated declarations of `names`, and of the types that those refer to. The rest are private to the page. */
function generated(names: string[]): string {
  const source = readFileSync(join(bindingsFolder, "proxlab.d.ts"), "utf8");
  const all = new Map([...source.matchAll(DECLARATION)].map(([text, a, b]) => [a ?? b ?? "", text]));
  const wanted = new Set(names);
  // A loop over a set also visits what is added to it meanwhile.
  for (const name of wanted) {
    const code = (all.get(name) ?? fail(`Rust declares no type ${name}.`)).replace(/\/\*\*[\s\S]*?\*\//g, "");
    for (const [word] of code.matchAll(/\w+/g)) if (all.has(word)) wanted.add(word);
  }
  return [...wanted].map((name) => all.get(name)?.replace(/^export /m, "")).join("\n\n");
}

function api(): string {
  const source = readFileSync(join(root, "www", "types", "api.ts"), "utf8");
  return source.replace(IMPORT, (_, names: string) => generated(names.match(/\w+/g) ?? []));
}

export function elementDeclarations(): string {
  return `${api()}\nexport declare const ProxLab: { new (): ProxLabElement };\n`;
}

export function solverDeclarations(): string {
  const formats = api().split("export interface ProxLabElement")[0];
  return `${formats}/** Runs a scene, its JSON, a link or a bare problem to the end. Refused input rejects, with the cause. */
export declare function solve(scene: Scene | string): Promise<Trace>;
`;
}
