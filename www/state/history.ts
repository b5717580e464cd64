/** Undo and redo. The `Lab` holds the earlier scenes; this decides which changes count as one edit. */

import type { LabHandle } from "../wasm/lab-handle.ts";

/** Changes from one control that follow each other this closely, in milliseconds, are undone together. */
const ONE_EDIT_MS = 1000;

export class History {
  /** Counts the edits so far. Undoing one does not lower it. */
  edits = 0;
  #last: { control: string; time: number } | undefined;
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

  /** Call before a change that may turn out to be an edit. */
  beforeChange(): void {
    this.#wasm.lab.mark();
  }

  /**
   * Makes the change since `beforeChange` one to undo. It joins the last edit if the same control made that one, and
   * either a drag is going on, or the control is one that `repeats`, such as a box that is typed in, and little time has passed.
   */
  record(control: string, { isDragging, repeats }: { isDragging: boolean; repeats: boolean }): void {
    const time = performance.now();
    const last = this.#last;
    const joins = last?.control === control && (isDragging || (repeats && time - last.time < ONE_EDIT_MS));
    if (!joins) {
      this.#wasm.lab.remember();
      this.edits++;
    }
    this.#last = { control, time };
  }

  /** The next change begins an edit of its own. */
  endEdit(): void {
    this.#last = undefined;
  }

  move(direction: "undo" | "redo"): void {
    this.endEdit();
    this.#wasm.lab.undo(direction === "redo");
  }
}
