/** The facts of a scene in Node, as a lesson gets them in the page. */

import { readFileSync } from "node:fs";
import { initSync, Lab } from "../../target/web/proxlab.js";
import { factsOf } from "../../www/lessons/format/facts.ts";

initSync({ module: readFileSync(new URL("../../dist/proxlab.wasm", import.meta.url)) });

const known = new Map();

export function facts(scene) {
  const key = JSON.stringify(scene);
  if (!known.has(key))
    known.set(
      key,
      factsOf(scene, (json) => new Lab(json)),
    );
  return known.get(key);
}
