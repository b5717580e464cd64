/** Plays a run, step after step. */

import type { Session } from "./session.ts";

const PACE = 650;

export class Player {
  #timer: ReturnType<typeof setTimeout> | undefined;
  readonly #session: Session;

  constructor(session: Session) {
    this.#session = session;
  }

  get playing(): boolean {
    return this.#timer !== undefined;
  }

  #isAtEnd(): boolean {
    const { step, last, status } = this.#session.describe();
    return step === last && status !== null;
  }

  #tick = (): void => {
    if (this.#isAtEnd()) {
      this.pause();
      return;
    }
    // The first steps are the ones to watch; the long tail speeds up, and a very long run takes several at once.
    const { step } = this.#session;
    const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.#session.seek(step + Math.ceil((step + 1) / (isCalm ? 8 : 60)));
    this.#timer = setTimeout(this.#tick, isCalm ? 2 * PACE : Math.max(PACE * 0.9 ** Math.max(0, step - 5), 40));
  };

  toggle(): void {
    if (this.playing) {
      this.pause();
      return;
    }
    const again = this.#isAtEnd();
    if (again) this.#session.seek(0);
    this.#timer = setTimeout(this.#tick, again ? PACE : 0);
    this.#session.show({});
  }

  pause(): void {
    if (this.playing) this.#session.show({});
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
