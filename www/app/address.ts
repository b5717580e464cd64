/** Keeps the whole scene in the address, so that a reload, the back button and a pasted link all restore it. */

import type { Session } from "../state/session.ts";

/** Browsers refuse more than a few changes of address a second. */
const PAUSE = 350;
/** Stands in the address for a scene that only the history entry holds. */
const TOO_LARGE = "#too-large-for-a-link";
/** Browsers limit what an entry holds. */
const LARGEST_ENTRY = 8_000_000;

/** An entry of the browser's history. One without a version is of version 1 too. */
export interface Entry {
  hash: string;
  state: { version: 1; preset?: string; scene?: string };
}

export class Address {
  /** False while the address belongs to a lesson, or to a link that could not be read. */
  #owned = false;
  #edits: number;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #due = false;
  readonly #session: Session;
  /** What the address held before it was last written. */
  earlierHash: string | undefined;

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
      session.original.open(() => kept ?? session.wasm.engine.sceneFromLink(hash), { preset: history.state?.preset });
    this.#edits = session.scene.history.edits;
    this.#schedule();
  }

  /** What the address is about to hold, if it lags behind the scene. */
  get unwritten(): Entry | undefined {
    return this.#due ? this.#entry() : undefined;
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

  #entry(): Entry | undefined {
    const { scene, wasm } = this.#session;
    if (!this.#owned || scene.blank) return undefined;
    const link = scene.attempt("scene", (lab) => lab.link());
    const json = link ? undefined : wasm.lab.scene();
    return {
      hash: link ? `#${link}` : TOO_LARGE,
      state: { version: 1, preset: scene.preset, scene: json && json.length < LARGEST_ENTRY ? json : undefined },
    };
  }

  #write(): void {
    this.#due = false;
    const entry = this.#entry();
    if (!entry) return;
    // Each edit that can be undone is an entry; a step or a zoom only updates it.
    const { edits } = this.#session.scene.history;
    const isNew = edits !== this.#edits && (entry.hash !== location.hash || entry.hash === TOO_LARGE);
    this.#edits = edits;
    if (entry.hash !== location.hash) this.earlierHash = location.hash;
    history[isNew ? "pushState" : "replaceState"](entry.state, "", entry.hash);
  }
}
