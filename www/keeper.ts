/** Keeps one element's `Lab`: it is freed when the element leaves the page, and made again after that or a trap. */

import type { Lab } from "#wasm";
import { type Engine, engine, generation, restartEngine } from "./engine.ts";
import type { Language } from "./language.ts";

/** The scene of an element that has none yet. */
const NOTHING = JSON.stringify({ problem: "minimize 0 subject to x <= 1" });

export class Keeper {
  language: Language = "en";
  /** The ids of the only views to show. */
  views = "";
  #lab: Lab | undefined;
  /** Of the engine in which `#lab` was made. */
  #generation = 0;
  /** The last scene that was painted without a fault, from which the `Lab` is made again. */
  #sound = NOTHING;

  get engine(): Engine {
    return engine(this.language);
  }

  get lab(): Lab {
    const { engine } = this;
    if (!this.#lab || this.#generation !== generation) {
      this.#lab = new engine.Lab(this.#sound);
      this.#generation = generation;
      if (this.views) this.#lab.showOnly(this.views);
    }
    return this.#lab;
  }

  /** False if an exception has cut a call into the `Lab` short, which leaves it borrowed for good. */
  get isUsable(): boolean {
    try {
      this.lab.checkUsable();
      return true;
    } catch {
      return false;
    }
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
    restartEngine();
    if (fully) this.#sound = NOTHING;
  }
}
