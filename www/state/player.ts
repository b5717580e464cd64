/** Moves through a run: by hand, or by playing it step after step. */

import type { SceneStore } from "./scene-store.ts";

/** How long each of the first steps is shown, and the least that any is. */
const FIRST_STEPS_MS = 650;
const SHORTEST_MS = 40;

export interface PlayerListener {
  /** It has begun or ceased to play. */
  toggled(): void;
  prefersReducedMotion(): boolean;
}

export class Player {
  #timer: ReturnType<typeof setTimeout> | undefined;
  readonly #scene: SceneStore;
  readonly #listener: PlayerListener;

  constructor(scene: SceneStore, listener: PlayerListener) {
    this.#scene = scene;
    this.#listener = listener;
  }

  get playing(): boolean {
    return this.#timer !== undefined;
  }

  /** A move by hand, which takes over from playing. */
  goTo(step: number): void {
    this.pause();
    this.#scene.seek(step);
  }

  goBy(steps: number): void {
    this.goTo(this.#scene.catchUp() + steps);
  }

  /** To the last step taken so far. */
  goToEnd(): void {
    this.goTo(this.#scene.describe().last);
  }

  toggle(): void {
    if (this.playing) {
      this.pause();
      return;
    }
    const startsOver = this.#isAtEnd();
    if (startsOver) this.#scene.seek(0);
    this.#timer = setTimeout(() => this.#tick(), startsOver ? FIRST_STEPS_MS : 0);
    this.#listener.toggled();
  }

  pause(): void {
    if (!this.playing) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#listener.toggled();
  }

  #isAtEnd(): boolean {
    const { step, last, status } = this.#scene.describe();
    return step === last && status !== null;
  }

  #tick(): void {
    if (this.#isAtEnd()) {
      this.pause();
      return;
    }
    // The first steps are the ones to watch; the long tail speeds up, and a very long run takes several at once.
    const { step } = this.#scene;
    const isCalm = this.#listener.prefersReducedMotion();
    const wait = isCalm ? 2 * FIRST_STEPS_MS : Math.max(FIRST_STEPS_MS * 0.9 ** Math.max(0, step - 5), SHORTEST_MS);
    this.#timer = setTimeout(() => this.#tick(), wait);
    this.#scene.seek(step + Math.ceil((step + 1) / (isCalm ? 8 : 60)));
  }
}
