/** Keeps the whole scene in the address, so that a reload, the back button and a pasted link all restore it. */

import type { Session } from "../state/session.ts";

/** Browsers refuse more than a few changes of address a second. */
const PAUSE = 350;
/** Stands in the address for a scene that only the history entry holds. */
const TOO_LARGE = "#too-large-for-a-link";
/** Browsers limit what an entry holds. */
const LARGEST_ENTRY = 8_000_000;

export class Address {
  /** False while the address belongs to a lesson, or to a link that could not be read. */
  #owned = false;
  #edits: number;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #due = false;
  readonly #session: Session;

  constructor(element: HTMLElement, session: Session) {
    this.#session = session;
    this.#edits = session.scene.history.edits;
    for (const type of ["proxlab-change", "proxlab-step"] as const) {
      element.addEventListener(type, () => {
        this.#owned = !element.hidden;
        this.#schedule();
      });
    }
  }

  /** Opens the scene that the address holds, if it holds one. */
  read(): void {
    const session = this.#session;
    const { hash } = location;
    const kept = hash === TOO_LARGE ? history.state?.scene : undefined;
    const message = session.t("This scene was too large for a link. Ask for it as a file.");
    if (hash === TOO_LARGE && !kept) session.scene.refuse("scene", { message });
    else if (hash.length <= 1) this.#owned = true;
    else if (hash !== `#${session.wasm.lab.link()}`)
      session.scene.open(() => kept ?? session.wasm.engine.sceneFromLink(hash), { preset: history.state?.preset });
    this.#edits = session.scene.history.edits;
    this.#schedule();
  }

  leave(): void {
    this.#owned = false;
  }

  /** Writes after the next frame has framed the picture, and then not again for a moment. */
  #schedule(): void {
    this.#due = true;
    const tick = (): void => {
      this.#timer = this.#due ? setTimeout(tick, PAUSE) : undefined;
      if (this.#due && !this.#session.scene.isDragging) this.#write();
    };
    this.#timer ??= setTimeout(tick, 30);
  }

  #write(): void {
    const session = this.#session;
    this.#due = false;
    if (!this.#owned || session.scene.blank) return;
    const link = session.scene.attempt("scene", (lab) => lab.link());
    const scene = link ? undefined : session.wasm.lab.scene();
    const state = { preset: session.scene.preset, scene: scene && scene.length < LARGEST_ENTRY ? scene : undefined };
    // Each edit that can be undone is an entry; a step or a zoom only updates it.
    const isNew = session.scene.history.edits !== this.#edits;
    this.#edits = session.scene.history.edits;
    history[isNew ? "pushState" : "replaceState"](state, "", link ? `#${link}` : TOO_LARGE);
  }
}
