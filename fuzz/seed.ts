/** Fills `fuzz/corpus/` from the reference cases and the sample scenes, links and tables of the tests. */

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../scripts/system.ts";

function read(folder: string, ending: string): string[] {
  const names = readdirSync(join(root, "tests", folder)).filter((name) => name.endsWith(ending));
  return names.map((name) => readFileSync(join(root, "tests", folder, name), "utf8"));
}

const cases: { scene: { problem: unknown } }[] = read("cases", ".json").flatMap((text) => JSON.parse(text));
/** The corpus's entries, without the lines that say what to expect of them. */
const textbook = read("cases", ".txt").flatMap((text) =>
  text.replace(/^(==|~=|->|!!|\?\?|##) .*\n/gm, "").split("\n\n"),
);
const seeds: Record<string, string[]> = {
  formula: [...cases.map(({ scene }) => scene.problem).filter((problem) => typeof problem === "string"), ...textbook],
  scene: [...cases.map(({ scene }) => JSON.stringify(scene)), ...read("format-1", ".json")],
  link: read("format-1", ".link"),
  table: [
    "a,b,y\n1,2,3\n4,5.5,6\n7,8,1e2\n",
    'Title\r\n\r\n"a;b";y\r\n1,5;2\r\n1.000,5;3\r\n',
    "1\t2\n3\t4\n",
    "1\n2\n3\n",
  ],
};
for (const [target, texts] of Object.entries(seeds)) {
  const folder = join(root, "fuzz", "corpus", target);
  mkdirSync(folder, { recursive: true });
  for (const [i, text] of texts.entries()) writeFileSync(join(folder, `seed-${i}`), text);
}
