/** The scene on view, the text that is not yet a scene, and what was refused. Every change to them goes through here. */

import type { Description, Lab, MenuEntry, Outline, Refusal } from "#wasm";
import type { Translate } from "../i18n/language.ts";
import type { View } from "../types/api.ts";
import type { LabHandle } from "../wasm/lab-handle.ts";
import { isRefusal, isTrap } from "../wasm/trap.ts";
import { History } from "./history.ts";

/** The control that input came from. A message about refused input stands beside it. */
export type Source = "problem" | "scene" | "panel" | "dialog" | "compare" | `option ${string}`;

/** A refusal from the wasm, or one of the page's own, which has only a `message`. */
export type Message = Pick<Refusal, "message"> & Partial<Refusal>;

export type EventName = "proxlab-step" | "proxlab-change" | "proxlab-error";

export interface SceneListener {
  /** The pictures and the controls are out of date. */
  changed(): void;
  /** The scene is giving way to another altogether. */
  replaced(): void;
  emit(type: EventName, detail: object): void;
  t: Translate;
}

export class SceneStore {
  readonly history: History;
  /** True until a scene has been accepted, so that there is no picture yet. */
  blank = true;
  refusal: (Message & { source: Source }) | undefined;
  /** Typed text that does not parse. It stays in the editor while the last good picture stays on view. */
  draft: string | undefined;
  /** The example that the scene came from. The empty id is the first. */
  preset: string | undefined;
  /** The last step that was moved to, in words for a screen reader. */
  announcement = "";
  #isDragging = false;
  /** The problem text that was last entered, which a trap must not lose. */
  #lastText: string | undefined;
  #trapsSinceCheckpoint = 0;
  /** The run that the user has stopped, by its `Lab.edition`. */
  #stoppedRun: number | undefined;
  #outline: { key: string; value: Outline } | undefined;
  #examples: MenuEntry[] | undefined;
  readonly #wasm: LabHandle;
  readonly #listener: SceneListener;

  constructor(wasm: LabHandle, listener: SceneListener) {
    this.#wasm = wasm;
    this.#listener = listener;
    this.history = new History(wasm);
  }

  // Reading

  /** What changes only with the problem or the method. It stays the same object until then. */
  get outline(): Outline {
    const key = this.#wasm.lab.outlineKey();
    if (this.#outline?.key !== key) this.#outline = { key, value: this.#wasm.lab.outline() };
    return this.#outline.value;
  }

  get examples(): MenuEntry[] {
    this.#examples ??= this.#wasm.engine.presets();
    return this.#examples;
  }

  /** The step on view, as the controls show it. Checking the method's guarantees takes work, so it is optional. */
  describe({ guarantees = false } = {}): Description {
    return this.#wasm.lab.describe(guarantees);
  }

  /** The step on view, which may be short of the one wanted while the run goes on. */
  get step(): number {
    return this.#wasm.lab.step();
  }

  get isStopped(): boolean {
    return this.#stoppedRun === this.#wasm.lab.edition();
  }

  get isDragging(): boolean {
    return this.#isDragging;
  }

  // Changing

  /** Changes the scene, and says whether the change was accepted. */
  change(source: Source, apply: (lab: Lab) => void, { undoable = true } = {}): boolean {
    const before = this.attempt(source, (lab) => {
      const before = { step: lab.wantedStep(), edition: lab.edition(), blank: this.blank };
      this.history.beforeChange();
      apply(lab);
      return before;
    });
    if (!before) return false;
    const { lab } = this.#wasm;
    // A change of the view alone, such as a pan, is no edit.
    const isEdit = lab.edition() !== before.edition || source === "compare";
    if (undoable && isEdit && !before.blank) {
      const repeats = source !== "scene" && source !== "compare";
      this.history.record(source, { isDragging: this.#isDragging, repeats });
    }
    // The message about a draft stands for as long as the draft does.
    if (this.refusal?.source !== "problem" || this.draft === undefined) this.refusal = undefined;
    this.#listener.changed();
    const step = lab.wantedStep();
    this.#listener.emit("proxlab-change", {});
    if (step !== before.step) this.#listener.emit("proxlab-step", { step });
    return true;
  }

  /** Changes the scene for another altogether, and says whether that was accepted. */
  replace(
    source: Source,
    apply: (lab: Lab) => void,
    { preset, undoable = true }: { preset?: string; undoable?: boolean } = {},
  ): boolean {
    this.#listener.replaced();
    const replace = (lab: Lab): void => {
      apply(lab);
      this.blank = false;
      this.draft = this.refusal = undefined;
      this.preset = preset;
      this.#lastText = this.outline.text ?? undefined;
      // `checkpoint` passes a large table over, so it is saved once, here.
      if (!lab.isSmall()) this.#wasm.saveCheckpoint();
    };
    return this.change(source, replace, { undoable });
  }

  /** Opens a scene. If it is refused, `text` goes into the editor to be mended. */
  open(scene: () => string, { preset, text }: { preset?: string; text?: string } = {}): void {
    const opened = this.replace(text === undefined ? "scene" : "problem", (lab) => lab.setScene(scene()), { preset });
    if (!opened && text !== undefined) this.draft = text;
  }

  openPreset(preset: string): void {
    this.open(() => this.#wasm.engine.sceneFromAttributes(preset), { preset });
  }

  retype(text: string): void {
    this.draft = this.#lastText = text;
    this.change("problem", (lab) => {
      lab.retype(text);
      this.blank = false;
      this.draft = this.preset = undefined;
    });
  }

  setView(changes: View): void {
    this.change("scene", (lab) => lab.setView(JSON.stringify(changes)));
  }

  undo(): void {
    this.replace("scene", () => this.history.move("undo"), { undoable: false });
  }

  redo(): void {
    this.replace("scene", () => this.history.move("redo"), { undoable: false });
  }

  /** Shows another step, after taking any that are still needed. */
  seek(wanted: number): void {
    const step = this.attempt("scene", (lab) => {
      const step = lab.reach(Math.max(0, wanted));
      if (step === lab.wantedStep()) return undefined;
      lab.setView(JSON.stringify({ step }));
      this.announcement = lab.inWords();
      return step;
    });
    if (step === undefined) return;
    this.#listener.changed();
    this.#listener.emit("proxlab-step", { step });
  }

  /** Halts a long run where it is, or lets it go on. A new run starts by itself. */
  setStopped(stopped: boolean): void {
    this.#stoppedRun = stopped ? this.#wasm.lab.edition() : undefined;
    this.#listener.changed();
  }

  /** During a drag, the window and the axes hold still, and all its changes are one edit. */
  setDragging(isDragging: boolean): void {
    if (isDragging !== this.#isDragging) this.history.endEdit();
    this.#isDragging = isDragging;
    this.#wasm.lab.setDragging(isDragging);
    this.#listener.changed();
  }

  /** Has all its words made again, in a new language. */
  translate(): void {
    this.#outline = this.#examples = undefined;
    if (this.draft !== undefined) this.retype(this.draft);
    this.#listener.changed();
  }

  // Failing

  refuse(source: Source, refusal: Message): void {
    this.refusal = { ...refusal, source };
    this.#listener.changed();
    this.#listener.emit("proxlab-error", { message: refusal.message, ...refusal.place });
  }

  /** Runs `act`, and reports what it throws: a refusal of the input, a trap in the wasm, or a bug in the page. */
  attempt<T>(source: Source, act: (lab: Lab) => T): T | undefined {
    try {
      return act(this.#wasm.lab);
    } catch (thrown) {
      if (isRefusal(thrown)) this.refuse(source, thrown);
      else if (isTrap(thrown) || !this.#wasm.isUsable) this.#recover(thrown as Error);
      else this.#reportBug(thrown);
      return undefined;
    }
  }

  /** The scene on view has been solved and painted, so it is the one to come back to after a trap. */
  checkpoint(): void {
    this.#trapsSinceCheckpoint = 0;
    if (this.#wasm.lab.isSmall()) this.#wasm.saveCheckpoint();
  }

  #recover(trap: Error): void {
    // If the checkpoint traps as well, there is no scene to go back to.
    this.blank ||= ++this.#trapsSinceCheckpoint > 1;
    if (this.blank) this.#wasm.dropCheckpoint();
    this.#wasm.restart();
    this.draft ??= this.#lastText;
    this.#outline = undefined;
    this.#listener.replaced();
    const message = this.#listener.t(
      "proxlab failed on this input, and has restarted. Your text is kept; change it to go on. ({})",
      trap.message,
    );
    this.refuse("problem", { message });
  }

  /** The input is not to blame, and the engine is sound. */
  #reportBug(thrown: unknown): void {
    reportError(thrown);
    const message = this.#listener.t("proxlab has met a fault of its own. Your work is kept. ({})", String(thrown));
    // Showing the message asks for a frame, in which the same fault may come again.
    if (this.refusal?.message !== message) this.refuse("scene", { message });
  }
}
