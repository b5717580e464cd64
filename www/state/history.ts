/** Undo and redo. The `Lab` holds the earlier scenes. This holds the drafts, and decides what counts as one edit. */

import type { LabHandle } from "../wasm/lab-handle.ts";

/** Changes from one control that follow each other this closely, in milliseconds, are undone together. */
const ONE_EDIT_MS = 1000;

/** What belongs to a moment of the history besides its scene. */
export interface EditorState {
  draft: string | undefined;
  preset: string | undefined;
}

export type Direction = "undo" | "redo";

export class History {
  /** Counts the edits so far. Undoing one does not lower it. */
  edits = 0;
  #last: { control: string; time: number } | undefined;
  /** The last of each stack goes with the last of the `Lab`'s, which forgets its oldest scenes. */
  readonly #states: Record<Direction, EditorState[]> = { undo: [], redo: [] };
  readonly #wasm: LabHandle;

  constructor(wasm: LabHandle) {
    this.#wasm = wasm;
  }

  get canUndo(): boolean {
    return this.#wasm.lab.canUndo(false);
  }

  get canRedo(): boolean {
    return this.#wasm.lab.canUndo(true);
  }

  /** Until the first edit there is no work to lose, so a scene that is opened need not be one to undo. */
  get hasEdits(): boolean {
    return this.edits > 0;
  }

  /** Call before a change that may turn out to be an edit. */
  beforeChange(): void {
    this.#wasm.lab.mark();
  }

  /**
   * Makes the change since `beforeChange` one to undo. It joins the last edit if the same control made that one, and
   * either a drag is going on, or the control is one that `repeats`, such as a box that is typed in, and little time has passed.
   */
  record(
    control: string,
    before: EditorState,
    { isDragging, repeats }: { isDragging: boolean; repeats: boolean },
  ): void {
    const time = performance.now();
    const last = this.#last;
    const joins = last?.control === control && (isDragging || (repeats && time - last.time < ONE_EDIT_MS));
    if (!joins) {
      this.#wasm.lab.remember();
      this.#states.undo.push(before);
      this.#states.redo = [];
      this.edits++;
    }
    this.#last = { control, time };
  }

  /** The next change begins an edit of its own. */
  endEdit(): void {
    this.#last = undefined;
  }

  /** Takes the state that is being left, and returns the one that goes with the scene that is reached. */
  move(direction: Direction, left: EditorState): EditorState | undefined {
    this.endEdit();
    this.#wasm.lab.undo(direction === "redo");
    this.#states[direction === "undo" ? "redo" : "undo"].push(left);
    return this.#states[direction].pop();
  }
}
