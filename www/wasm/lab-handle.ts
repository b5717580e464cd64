/** The handle to one element's `Lab` in the wasm. The `Lab` is made again after it has been freed, or after a trap. */

import type { Lab } from "#wasm";
import type { Language } from "../i18n/language.ts";
import { type Engine, engine, generation, restartEngine } from "./engine.ts";

/** The scene of an element that has none yet. */
const EMPTY_SCENE = JSON.stringify({ problem: "minimize 0 subject to x <= 1" });

export class LabHandle {
  language: Language = "en";
  #lab: Lab | undefined;
  /** Of the engine in which `#lab` was made. */
  #generation = 0;
  #onlyViews = "";
  #hiddenLayers = "";
  /** The last scene that was painted without a fault, from which the `Lab` is made again. */
  #checkpoint = EMPTY_SCENE;

  /** The wasm's free functions, set to this element's language. */
  get engine(): Engine {
    return engine(this.language);
  }

  /** Use it at once and do not keep it: another element may change the language, and a trap replaces it. */
  get lab(): Lab {
    const { engine } = this;
    if (!this.#lab || this.#generation !== generation) {
      this.#lab = new engine.Lab(this.#checkpoint);
      this.#generation = generation;
      if (this.#onlyViews) this.#lab.showOnly(this.#onlyViews);
      if (this.#hiddenLayers) this.#lab.alwaysHide(this.#hiddenLayers);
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

  /** The ids of the only views to show, as the attribute `views` lists them. Empty for those that the scene names. */
  get onlyViews(): string {
    return this.#onlyViews;
  }

  /** Throws a refusal if an id is unknown. */
  showOnly(views: string): void {
    this.lab.showOnly(views);
    this.#onlyViews = views.toLowerCase();
  }

  /** Takes the list that the attribute `hide` gives. Throws a refusal if a layer is unknown. */
  alwaysHide(layers: string): void {
    this.lab.alwaysHide(layers);
    this.#hiddenLayers = layers;
  }

  /** Notes the scene as the one to come back to. This takes time for a large table; see `Lab.isSmall`. */
  saveCheckpoint(): void {
    this.#checkpoint = this.lab.scene();
  }

  dropCheckpoint(): void {
    this.#checkpoint = EMPTY_SCENE;
  }

  /** Gives the memory back. The scene is kept, in case the element returns to the page. */
  free(): void {
    if (!this.#lab) return;
    this.saveCheckpoint();
    this.lab.free();
    this.#lab = undefined;
  }

  /** After a trap. Every element of the page then goes back to its checkpoint. */
  restart(): void {
    restartEngine();
  }
}
