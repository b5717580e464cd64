/** Fetches the pieces of the wasm that an element needs, before its first picture has to wait for them. */

import { NEEDS } from "#files";
import { program } from "./engine.ts";
import type { Engine } from "./program.ts";

/** Loads, all at once, those that the build has found a preset or a method to need. */
export function loadFor(name: string | null): Promise<void> {
  return program.load(NEEDS.get(name?.trim().toLowerCase() ?? "") ?? []);
}

/** Makes the first picture in small, and loads whatever that misses. */
export function rehearse(host: Element, scene: (engine: Engine) => string): Promise<void> {
  return program.rehearse((engine) => {
    const lab = new engine.Lab(scene(engine));
    lab.showOnly(host.getAttribute("views") ?? "");
    const { method } = lab.outline();
    if (!host.hasAttribute("preset")) void loadFor(method);
    if (lab.isSmall()) lab.work(20);
    const { panels } = lab.describe(false);
    for (let panel = 0; lab.isSmall() && panel <= panels.length; panel++) lab.sketch(panel);
    lab.free();
  });
}
