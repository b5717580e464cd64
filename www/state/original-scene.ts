/** The scene that the page gave the element, to which a reader can go back. */

import type { View } from "../types/api.ts";
import type { OpenOptions, SceneStore } from "./scene-store.ts";

/** A later change by the page to one part of the scene, such as its method. */
type Amendment = (options: { undoable: boolean }) => void;

export class OriginalScene {
  #given: { scene: () => string; options: OpenOptions } | undefined;
  /** The window in which it was first shown. Framing it again could give a slightly different one. */
  #framing: View | undefined;
  readonly #amendments = new Map<string, Amendment>();
  /** The store's count of changes when this scene was last on view. */
  #shownAt = 0;
  readonly #store: SceneStore;

  constructor(store: SceneStore) {
    this.#store = store;
  }

  /** Whether anything but the step and the tab has been changed since. */
  get isChanged(): boolean {
    return this.#store.changes !== this.#shownAt;
  }

  /** Opens a scene as the original. One that is refused does not displace an earlier one. */
  open(scene: () => string, options: OpenOptions = {}): void {
    const isOpen = this.#store.open(scene, { ...options, undoable: this.#store.history.hasEdits });
    if (!isOpen && this.#given) return;
    this.#given = { scene, options };
    this.#framing = undefined;
    this.#amendments.clear();
    this.#shownAt = this.#store.changes;
  }

  /** Changes one `part` of the scene on view, and of the original too. */
  amend(part: string, amendment: Amendment): void {
    const wasChanged = this.isChanged;
    amendment({ undoable: this.#store.history.hasEdits });
    this.#framing = undefined;
    this.#amendments.delete(part);
    this.#amendments.set(part, amendment);
    if (!wasChanged) this.#shownAt = this.#store.changes;
  }

  /** Call when the scene on view has been solved and painted. */
  noteFraming(): void {
    if (this.#framing || this.isChanged) return;
    this.#store.attempt("scene", (lab) => {
      // Only data are large, and their window is not framed.
      const { window, framed }: View = lab.isSmall() ? JSON.parse(lab.scene()).view : {};
      this.#framing = { window, framed };
    });
  }

  /** It can be undone. */
  restore(): void {
    if (!this.#given) return;
    this.#store.open(this.#given.scene, this.#given.options);
    for (const amendment of this.#amendments.values()) amendment({ undoable: false });
    if (this.#framing) this.#store.setView(this.#framing);
    this.#shownAt = this.#store.changes;
  }
}
