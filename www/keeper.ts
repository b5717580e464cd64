/** Keeps one element's `Lab`: it is freed when the element leaves the page, and made again after that or a trap. */

import type { Lab } from "#wasm";
import { discardEngine, engine } from "./engine.ts";
import type { Language } from "./language.ts";
import { NOTHING } from "./nothing.ts";
import type { Engine } from "./program.ts";

export class Keeper {
  language: Language = "en";
  /** The ids of the only views to show. */
  views = "";
  #lab: [Lab, Engine] | undefined;
  /** The last scene that was painted without a fault, from which the `Lab` is made again. */
  #sound = NOTHING;

  get engine(): Engine {
    return engine(this.language);
  }

  get lab(): Lab {
    const { engine } = this;
    if (this.#lab?.[1] !== engine) {
      // The collector must not free it in an instance that has trapped.
      (this.#lab?.[0] as { __destroy_into_raw?(): void } | undefined)?.__destroy_into_raw?.();
      this.#lab = [new engine.Lab(this.#sound), engine];
      if (this.views) this.#lab[0].showOnly(this.views);
    }
    return this.#lab[0];
  }

  /** Notes the scene as one to come back to. Writing out a large table takes time, and needs `always`. */
  save(always = false): void {
    if (always || this.lab.isSmall()) this.#sound = this.lab.scene();
  }

  free(): void {
    if (!this.#lab) return;
    this.save(true);
    this.lab.free();
    this.#lab = undefined;
  }

  /** Starts over after a trap: from the last sound scene, or with `fully` from nothing. */
  recover(fully: boolean): void {
    discardEngine();
    if (fully) this.#sound = NOTHING;
  }
}
