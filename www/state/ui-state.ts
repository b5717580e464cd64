/** What only the page knows: which dialog is open, and the like. None of it changes a picture. */

import type { TableOptions } from "#wasm";
import type { Sheet } from "../wasm/workbook.ts";

export type DialogName = "data" | "export" | "more" | "share";

export type TableContent = "data" | "iterates";

export interface TableDraft {
  text: string;
  options: TableOptions;
  /** What the user has said that it holds. */
  holds?: TableContent;
  /** For iterates: the name of their path, and whether the run moves to their start if they begin elsewhere. */
  name?: string;
  takesStart?: boolean;
  /** If the text came from a workbook: its sheets, and the position of this one. */
  workbook?: { sheets: Sheet[]; chosen: number };
}

export class UiState {
  controls: "full" | "minimal" | "problem" | "none" = "full";
  /** With few controls: the options and constants that have one, in place of those that usually do. */
  fields: string[] | undefined;
  presenting = false;
  /** The position of the figure that was chosen, where there is room for only one. */
  figure: number | undefined;
  /** Whether a button leads back to the scene that the page gave. */
  offersRestore = true;
  dialog: DialogName | undefined;
  /** Set if a sandbox has blocked the last download, or may have. */
  doubtfulDownload: "blocked" | "unknown" | undefined;
  /** What the data dialog holds. It is replaced, never changed. */
  table: TableDraft = { text: "", options: { center: true, scale: true } };
  /** The values under the pointer, and where in the main picture that is. */
  readOut: { at: [number, number]; lines: string[] } | undefined;
  /** What is typed in the search among methods, while that is open. */
  methodQuery: string | undefined;
  /** The name of the option that was last set. */
  lastOption = "";
  /** The control that had the focus is about to go, so the picture takes it once the new layout stands. */
  pictureTakesFocus = false;
  readonly #changed: () => void;

  constructor(changed: () => void) {
    this.#changed = changed;
  }

  /** Has the controls rendered again, with these fields changed. */
  update(changes: Partial<Omit<UiState, "update">> = {}): void {
    Object.assign(this, changes);
    this.#changed();
  }
}
