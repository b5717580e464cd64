/** Between the player and the view of one task. */

import type { TemplateResult } from "lit-html";
import type { Translate } from "../../i18n/language.ts";
import type { Scene } from "../../types/api.ts";
import type { Facts } from "../format/facts.ts";
import type { Answer } from "./progress.ts";

export interface TaskContext {
  readonly t: Translate;
  /** What is stored for this task. */
  readonly answer: Answer | undefined;
  /** The scene on view, as the student has it now. */
  readonly scene: Scene | undefined;
  /** Stores an answer, and shows the screen again. */
  record(answer: Answer): void;
  /** Takes back the student's changes to the figure. */
  restoreFigure(): void;
  /** Runs a scene to its end. It rejects if the scene is refused. */
  facts(scene: Scene): Promise<Facts>;
  /** Sanitises the lesson's HTML for a place within a line. */
  inline(markup: string): TemplateResult;
  /** Shows the screen again. */
  update(): void;
}

/** It lasts for one visit to its screen. */
export interface TaskView {
  render(): TemplateResult;
  /** Whether what follows it on the screen must wait. */
  holdsBackRest(): boolean;
  /** The figure has been changed, by the student or by a phrase. */
  figureChanged?(): void;
}
