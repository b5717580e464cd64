/** The scene on view, the text that is not yet a scene, and what was refused. Every change to them goes through here. */

import type { Description, Lab, MenuEntry, Outline, Refusal, Tab } from "#wasm";
import type { Translate } from "../i18n/language.ts";
import type { View } from "../types/api.ts";
import type { LabHandle } from "../wasm/lab-handle.ts";
import { isRefusal, isTrap } from "../wasm/trap.ts";
import { type Direction, type EditorState, History } from "./history.ts";

/** How many steps may be taken at once, without holding up the page. */
const FEW_STEPS = 30;

/** The control that input came from. A message about refused input stands beside it. */
export type Source = "problem" | "scene" | "panel" | "layers" | "dialog" | "compare" | "main view" | `option ${string}`;

/** A refusal from the wasm, or one of the page's own, which has only a `message`. */
export type Message = Pick<Refusal, "message"> & Partial<Refusal>;

export type EventName = "proxlab-step" | "proxlab-change" | "proxlab-error";

export interface SceneListener {
  /** The pictures and the controls are out of date. */
  changed(): void;
  /** Only the controls are. */
  controlsChanged(): void;
  /** The scene is giving way to another altogether. */
  replaced(): void;
  emit(type: EventName, detail: object): void;
  t: Translate;
}

interface ChangeOptions {
  undoable?: boolean;
  /** The text that the editor holds if the change is refused. */
  draft?: string;
}

interface ReplaceOptions extends ChangeOptions {
  preset?: string;
  /** Whether the open tab and the table stay as they are, whatever the new scene says. */
  keepsPanes?: boolean;
}

export type OpenOptions = Omit<ReplaceOptions, "draft"> & { text?: string };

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
  /** Counts all changes but those of the step and the tab, and the times that the scene was replaced altogether. */
  changes = 0;
  replacements = 0;
  #isDragging = false;
  /** The problem text that was last entered, which a trap must not lose. */
  #lastText: string | undefined;
  #trapsSinceCheckpoint = 0;
  /** The run that the user has stopped, by its `Lab.runId`. */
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

  get tab(): Tab {
    return this.#wasm.lab.tab();
  }

  get showsTable(): boolean {
    return this.#wasm.lab.showsTable();
  }

  get #editorState(): EditorState {
    return { draft: this.draft, preset: this.preset };
  }

  get isStopped(): boolean {
    return this.#stoppedRun === this.#wasm.lab.runId();
  }

  get isDragging(): boolean {
    return this.#isDragging;
  }

  // Changing

  /** Changes the scene, and says whether the change was accepted. */
  change(source: Source, apply: (lab: Lab) => void, { undoable = true, draft }: ChangeOptions = {}): boolean {
    const [editor, wasBlank] = [this.#editorState, this.blank];
    const before = this.attempt(source, (lab) => {
      const before = { step: lab.wantedStep(), runId: lab.runId() };
      this.history.beforeChange();
      this.draft = draft ?? this.draft;
      apply(lab);
      return before;
    });
    const { lab } = this.#wasm;
    // A change of the view alone, such as a pan, is no edit. Text that is refused is one.
    const isRearranged = source === "compare" || source === "main view";
    const isEdit = this.draft !== editor.draft || (before && (lab.runId() !== before.runId || isRearranged));
    if (undoable && isEdit && !wasBlank) {
      const repeats = source !== "scene" && !isRearranged;
      this.history.record(source, editor, { isDragging: this.#isDragging, repeats });
    }
    if (before || isEdit) this.changes++;
    if (!before) return false;
    // The message about a draft stands for as long as the draft does.
    if (this.refusal?.source !== "problem" || this.draft === undefined) this.refusal = undefined;
    this.#listener.changed();
    const step = lab.wantedStep();
    this.#listener.emit("proxlab-change", {});
    if (step !== before.step) this.#listener.emit("proxlab-step", { step });
    return true;
  }

  /** Changes the scene for another altogether, and says whether that was accepted. */
  replace(source: Source, apply: (lab: Lab) => void, options: ReplaceOptions = {}): boolean {
    this.#listener.replaced();
    this.history.endEdit();
    const replace = (lab: Lab): void => {
      const panes = JSON.stringify({ tab: this.tab, table: this.showsTable });
      apply(lab);
      if (options.keepsPanes ?? true) lab.setView(panes);
      this.blank = false;
      this.draft = this.refusal = undefined;
      this.preset = options.preset;
      this.replacements++;
      this.#lastText = this.outline.text ?? undefined;
      // `checkpoint` passes a large table over, so it is saved once, here.
      if (!lab.isSmall()) this.#wasm.saveCheckpoint();
    };
    return this.change(source, replace, options);
  }

  /** Opens a scene, and says whether it was accepted. If it is refused, `text` goes into the editor to be mended. */
  open(scene: () => string, { text, ...options }: OpenOptions = {}): boolean {
    const source = text === undefined ? "scene" : "problem";
    return this.replace(source, (lab) => lab.setScene(scene()), { keepsPanes: false, ...options, draft: text });
  }

  openPreset(preset: string, { undoable = true } = {}): void {
    this.open(() => this.#wasm.engine.sceneFromAttributes(preset), { preset, undoable, keepsPanes: true });
  }

  retype(text: string, { undoable = true } = {}): void {
    this.#lastText = text;
    const retype = (lab: Lab): void => {
      lab.retype(text);
      this.blank = false;
      this.draft = this.preset = undefined;
    };
    this.change("problem", retype, { undoable, draft: text });
  }

  setView(changes: View): void {
    this.change("scene", (lab) => lab.setView(JSON.stringify(changes)));
  }

  /** Makes the chart with this id the large view, or with none the level sets. It can be undone. */
  setMainView(id: string | undefined): void {
    this.change("main view", (lab) => lab.setView(JSON.stringify({ main: id ?? null })));
  }

  /** The tab is saved with the scene, but changes no picture. */
  setTab(tab: Tab): void {
    this.attempt("scene", (lab) => lab.setView(JSON.stringify({ tab })));
    this.#listener.controlsChanged();
    this.#listener.emit("proxlab-change", {});
  }

  undo(): void {
    if (this.history.canUndo) this.#moveInHistory("undo");
  }

  redo(): void {
    if (this.history.canRedo) this.#moveInHistory("redo");
  }

  #moveInHistory(direction: Direction): void {
    let reached: EditorState | undefined;
    this.replace("scene", () => (reached = this.history.move(direction, this.#editorState)), { undoable: false });
    this.preset = reached?.preset;
    // Entering the draft again brings its message back.
    if (reached?.draft !== undefined) this.retype(reached.draft, { undoable: false });
  }

  /** The step on view. Just after a change the new run has not come that far, so a few missing steps are taken first. */
  catchUp(): number {
    const wanted = this.#wasm.lab.wantedStep();
    if (!this.isStopped && wanted - this.step <= FEW_STEPS) this.attempt("scene", (lab) => lab.reach(wanted));
    return this.step;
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
    this.#stoppedRun = stopped ? this.#wasm.lab.runId() : undefined;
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
