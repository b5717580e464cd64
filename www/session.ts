/** One element's state: the scene in Rust, and the little that only the page knows. Every change goes through here. */

import { beside } from "#source";
import type { Lab } from "#wasm";
import type { View } from "./api.ts";
import { Keeper } from "./keeper.ts";
import { type Language, type Translate, translator } from "./language.ts";
import { Player } from "./player.ts";
import type { Description, MenuEntry, Outline, Refusal, TableChoices } from "./types.ts";
import { isRefusal, isTrap } from "./wasm/trap.ts";

export interface Listener {
  /** Something on screen is out of date. */
  repaint(): void;
  emit(type: "proxlab-step" | "proxlab-change" | "proxlab-error", detail: object): void;
}

/** The control whose input was refused, beside which the message stands. */
export type Source = "problem" | "scene" | "panel" | "dialog" | "compare" | `option ${string}`;

/** Changes from one control that follow each other this closely, in milliseconds, are undone together. */
const ONE_EDIT = 1000;

export class Session extends Keeper {
  readonly host: HTMLElement;
  readonly player = new Player(this);
  readonly beside = beside;
  t: Translate = translator("en");
  /** True until a scene has been accepted, so that there is no picture yet. */
  blank = true;
  refusal: (Refusal & { source: Source }) | undefined;
  /** Typed text that does not parse. It stays in the editor while the last good picture stays on view. */
  draft: string | undefined;
  preset: string | undefined;
  controls: "full" | "minimal" | "none" = "full";
  presenting = false;
  /** The control that had the focus is about to go, so the picture takes it once the new layout stands. */
  takesFocus = false;
  tab: "steps" | "promises" | "options" | "compare" = "steps";
  showsTable = false;
  /** The name of the control that was last used. */
  entered = "";
  readOut: { at: [number, number]; lines: string[] } | undefined;
  /** The last step that was moved to, for a screen reader. */
  announcement = "";
  dialog: "data" | "export" | "more" | "share" | undefined;
  /** What the data dialog holds. It is replaced, never changed. */
  table: { text: string; choices: TableChoices } = { text: "", choices: { center: true, scale: true } };
  /** Counts the changes that can be undone. */
  edits = 0;
  #lastEdit: [source: Source | undefined, time: number] = [undefined, 0];
  #held = false;
  /** The problem text that was last taken, which a trap must not lose. */
  #text: string | undefined;
  #traps = 0;
  /** The run that the user has stopped, by its number. */
  #stopped: number | undefined;
  #outline: [key: string, outline: Outline] | undefined;
  #examples: MenuEntry[] | undefined;
  readonly #listener: Listener;

  constructor(host: HTMLElement, listener: Listener) {
    super();
    this.host = host;
    this.#listener = listener;
  }

  speak(language: Language): void {
    Object.assign(this, { language, t: translator(language) });
    this.#outline = this.#examples = undefined;
    if (this.draft !== undefined) this.retype(this.draft);
    this.show({ table: { ...this.table } });
  }

  get outline(): Outline {
    const key = this.lab.outlineKey();
    if (this.#outline?.[0] !== key) this.#outline = [key, this.lab.outline()];
    return this.#outline[1];
  }

  get examples(): MenuEntry[] {
    this.#examples ??= this.engine.presets() as MenuEntry[];
    return this.#examples;
  }

  describe(): Description {
    return this.lab.describe(this.tab === "promises");
  }

  /** Changes what only the page shows. */
  show(
    changes: Partial<Pick<Session, "tab" | "showsTable" | "readOut" | "dialog" | "table" | "presenting" | "controls">>,
  ): void {
    Object.assign(this, changes);
    this.#listener.repaint();
  }

  refuse(source: Source, refusal: Refusal): void {
    this.refusal = { ...refusal, source };
    this.#listener.repaint();
    this.#listener.emit("proxlab-error", { message: refusal.message, ...refusal.place });
  }

  /** Reports what `act` throws: a refusal of the input, a trap in the wasm, or a bug in the page. */
  attempt<T>(source: Source, act: (lab: Lab) => T): T | undefined {
    try {
      return act(this.lab);
    } catch (thrown) {
      if (isRefusal(thrown)) return void this.refuse(source, thrown);
      if (!isTrap(thrown) && this.isUsable) return void this.#reportBug(thrown);
      // If the scene that it goes back to traps as well, there is none to go back to.
      this.blank ||= ++this.#traps > 1;
      this.recover(this.blank);
      this.draft ??= this.#text;
      this.#outline = undefined;
      this.player.pause();
      const message = this.t(
        "proxlab failed on this input, and has restarted. Your text is kept; change it to go on. ({})",
        (thrown as Error).message,
      );
      return void this.refuse("problem", { message });
    }
  }

  /** The input is not to blame, and the engine is sound. */
  #reportBug(thrown: unknown): void {
    reportError(thrown);
    const message = this.t("proxlab has met a fault of its own. Your work is kept. ({})", String(thrown));
    // Showing the message asks for a frame, in which the same fault may come again.
    if (this.refusal?.message !== message) this.refuse("scene", { message });
  }

  /** The scene on view has been solved and painted. */
  settle(): void {
    this.#traps = 0;
    this.save();
  }

  /** Changes the scene, and says whether the change was accepted. */
  change(source: Source, apply: (lab: Lab) => void, undoable = true): boolean {
    const before = this.attempt(source, (lab) => {
      const before = { step: lab.wantedStep(), edition: lab.edition(), blank: this.blank };
      lab.mark();
      apply(lab);
      return before;
    });
    if (!before) return false;
    const { lab } = this;
    if (undoable && !before.blank && (lab.edition() !== before.edition || source === "compare")) this.#noteEdit(source);
    // The complaint about a draft stands for as long as the draft does.
    if (this.refusal?.source !== "problem" || this.draft === undefined) this.refusal = undefined;
    this.#listener.repaint();
    const step = lab.wantedStep();
    this.#listener.emit("proxlab-change", {});
    if (step !== before.step) this.#listener.emit("proxlab-step", { step });
    return true;
  }

  #noteEdit(source: Source): void {
    const [last, time] = this.#lastEdit;
    const isRunOn = this.#held || (!["scene", "compare"].includes(source) && performance.now() - time < ONE_EDIT);
    if (last !== source || !isRunOn) {
      this.lab.remember();
      this.edits++;
    }
    this.#lastEdit = [source, performance.now()];
  }

  undo(forward: boolean): void {
    this.#lastEdit = [undefined, 0];
    this.replace("scene", (lab) => lab.undo(forward), undefined, false);
  }

  /** Changes the scene for another altogether, and says whether that was accepted. */
  replace(source: Source, apply: (lab: Lab) => void, preset?: string, undoable = true): boolean {
    this.player.pause();
    const replace = (lab: Lab): void => {
      apply(lab);
      Object.assign(this, { blank: false, draft: undefined, refusal: undefined, preset });
      this.#text = this.outline.text ?? undefined;
      if (!lab.isSmall()) this.save(true);
    };
    return this.change(source, replace, undoable);
  }

  /** Opens a scene. If it is refused, `text` goes into the editor to be mended. */
  open(scene: () => string, { preset, text }: { preset?: string; text?: string } = {}): void {
    const opened = this.replace(text === undefined ? "scene" : "problem", (lab) => lab.setScene(scene()), preset);
    if (!opened && text !== undefined) this.draft = text;
  }

  openPreset(preset: string): void {
    this.open(() => this.engine.sceneFromAttributes(preset), { preset });
  }

  retype(text: string): void {
    this.draft = this.#text = text;
    this.change("problem", (lab) => {
      lab.retype(text);
      Object.assign(this, { blank: false, draft: undefined, preset: undefined });
    });
  }

  openDialog(dialog: Session["dialog"]): void {
    if (this.refusal?.source === "dialog") this.refusal = undefined;
    this.show({ dialog });
  }

  takeTable(text: string): void {
    const { center, scale } = this.table.choices;
    this.show({ table: { text, choices: { center, scale } } });
    this.openDialog("data");
  }

  /** Opens a file as the table, the scene or the problem that it holds. */
  async takeFile(file: File): Promise<void> {
    const source = this.dialog === "data" ? "dialog" : "scene";
    // One byte past the limit is enough to have the rest refused unread.
    const buffer = await file
      .slice(0, 64 * 2 ** 20 + 1)
      .arrayBuffer()
      .catch(() => undefined);
    if (!buffer) return this.refuse(source, { message: this.t("{} could not be loaded.", file.name) });
    const text = this.decode(source, buffer);
    if (text === undefined) return;
    if (source === "dialog" || /\.[ct]sv$/i.test(file.name) || this.engine.looksLikeTable(text)) this.takeTable(text);
    else this.open(() => text, { text: text.trimStart().startsWith("{") ? undefined : text.slice(0, 30_000) });
  }

  decode(source: Source, buffer: ArrayBuffer): string | undefined {
    return this.attempt(source, () => new TextDecoder(this.engine.encodingOf(new Uint8Array(buffer))).decode(buffer));
  }

  get stopped(): boolean {
    return this.#stopped === this.lab.edition();
  }

  /** Halts a long run where it is, or lets it go on. A new run starts by itself. */
  setStopped(stopped: boolean): void {
    this.#stopped = stopped ? this.lab.edition() : undefined;
    this.#listener.repaint();
  }

  setView(changes: View): void {
    this.change("scene", (lab) => lab.setView(JSON.stringify(changes)));
  }

  get held(): boolean {
    return this.#held;
  }

  /** During a drag, the window and the axes hold still, and all its changes are one edit. */
  hold(held: boolean): void {
    if (held !== this.#held) this.#lastEdit = [undefined, 0];
    this.#held = held;
    this.lab.hold(held);
    this.#listener.repaint();
  }

  /** The step on view, which may be short of the one wanted while the run goes on. */
  get step(): number {
    return this.lab.step();
  }

  seek(wanted: number): void {
    const step = this.attempt("scene", (lab) => {
      const step = lab.reach(Math.max(0, wanted));
      if (step === lab.wantedStep()) return undefined;
      lab.setView(JSON.stringify({ step }));
      this.announcement = lab.inWords();
      return step;
    });
    if (step === undefined) return;
    this.#listener.repaint();
    this.#listener.emit("proxlab-step", { step });
  }

  /** A move by hand, which takes over from playing. */
  go(step: number): void {
    this.player.pause();
    this.seek(step);
  }
}
