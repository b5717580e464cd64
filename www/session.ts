/** One element's state: the scene in Rust, and the little that only the page knows. Every change goes through here. */

import * as engine from "#wasm";
import { Lab } from "#wasm";
import { type Extras, loadExtras } from "./engine.ts";
import type { Description, Outline, Refusal, TableChoices, View } from "./types.ts";

export interface Listener {
  /** Something on screen is out of date. */
  repaint(): void;
  emit(type: "proxlab-step" | "proxlab-change" | "proxlab-error", detail: object): void;
}

/** The control whose input was refused, beside which the message stands. */
export type Source = "problem" | "scene" | "panel" | "table" | `option ${string}`;

export function asRefusal(thrown: unknown): Refusal {
  if (thrown instanceof Error) return { message: thrown.message };
  return typeof thrown === "object" && thrown !== null ? (thrown as Refusal) : { message: String(thrown) };
}

export class Session {
  readonly lab = new Lab("minimize 0");
  /** For the extras, which are bundled apart and must not have an engine of their own. */
  readonly engine = engine;
  /** True until a scene has been accepted, so that there is no picture yet. */
  blank = true;
  refusal: (Refusal & { source: Source }) | undefined;
  /** Typed text that does not parse. It stays in the editor while the last good picture stays on view. */
  draft: string | undefined;
  preset: string | undefined;
  tab: "steps" | "promises" | "options" = "steps";
  showsTable = false;
  readOut: { at: [number, number]; lines: string[] } | undefined;
  dialog: keyof Extras | undefined;
  extras: Extras | undefined;
  /** What the data dialog holds. It is replaced, never changed. */
  table: { text: string; choices: TableChoices } = { text: "", choices: { center: true, scale: true } };
  /** The run that the user has stopped, by its number. */
  #stopped: number | undefined;
  #player: ReturnType<typeof setTimeout> | undefined;
  #outline: [key: string, outline: Outline] | undefined;
  readonly #listener: Listener;

  constructor(listener: Listener) {
    this.#listener = listener;
  }

  get outline(): Outline {
    const key = this.lab.outlineKey();
    const outline: Outline = this.#outline?.[0] === key ? this.#outline[1] : this.lab.outline();
    this.#outline = [key, outline];
    return outline;
  }

  describe(): Description {
    return this.lab.describe(this.tab === "promises");
  }

  /** Changes what only the page shows. */
  show(changes: Partial<Pick<Session, "tab" | "showsTable" | "readOut" | "dialog" | "table">>): void {
    Object.assign(this, changes);
    this.#listener.repaint();
  }

  /** Changes the scene, and says whether the change was accepted. */
  change(source: Source, apply: (lab: Lab) => void): boolean {
    const step = this.lab.wantedStep();
    this.#listener.repaint();
    try {
      apply(this.lab);
    } catch (thrown) {
      const refusal = asRefusal(thrown);
      this.refusal = { ...refusal, source };
      this.#listener.emit("proxlab-error", { message: refusal.message, ...refusal.place });
      return false;
    }
    // The complaint about a draft stands for as long as the draft does.
    if (this.refusal?.source !== "problem" || source === "problem") this.refusal = undefined;
    this.#listener.emit("proxlab-change", {});
    if (this.lab.wantedStep() !== step) this.#listener.emit("proxlab-step", { step: this.lab.wantedStep() });
    return true;
  }

  /** Changes the scene for another altogether, and says whether that was accepted. */
  replace(source: Source, apply: (lab: Lab) => void, preset?: string): boolean {
    this.pause();
    return this.change(source, (lab) => {
      apply(lab);
      Object.assign(this, { blank: false, draft: undefined, refusal: undefined, preset });
    });
  }

  /** Opens a scene. If it is refused, `text` goes into the editor to be mended. */
  open(scene: () => string, { preset, text }: { preset?: string; text?: string } = {}): void {
    const opened = this.replace(text === undefined ? "scene" : "problem", (lab) => lab.setScene(scene()), preset);
    if (!opened && text !== undefined) this.draft = text;
  }

  /** Reports something that went wrong outside the engine. */
  refuse(source: Source, thrown: unknown): void {
    this.change(source, () => {
      throw thrown;
    });
  }

  async openDialog(dialog: keyof Extras): Promise<void> {
    try {
      this.extras = await loadExtras();
      this.show({ dialog });
    } catch (thrown) {
      this.refuse("scene", thrown);
    }
  }

  takeTable(text: string): void {
    const { center, scale } = this.table.choices;
    this.refusal = undefined;
    this.show({ table: { text, choices: { center, scale } } });
    void this.openDialog("dataDialog");
  }

  /** Opens a file as the table, the scene or the problem that it holds. */
  async takeFile(file: File, source: "scene" | "table"): Promise<void> {
    try {
      // One byte past the limit is enough to have the rest refused unread.
      const bytes = new Uint8Array(await file.slice(0, 64 * 2 ** 20 + 1).arrayBuffer());
      const text = new TextDecoder(engine.encodingOf(bytes)).decode(bytes);
      if (source === "table" || /\.[ct]sv$/i.test(file.name) || engine.looksLikeTable(text)) this.takeTable(text);
      else this.open(() => text, { text: text.trimStart().startsWith("{") ? undefined : text.slice(0, 30_000) });
    } catch (thrown) {
      this.refuse(source, thrown);
    }
  }

  get stopped(): boolean {
    return this.#stopped === this.lab.edition();
  }

  /** Halts a long run where it is, or lets it go on. A new run starts by itself. */
  setStopped(stopped: boolean): void {
    this.#stopped = stopped ? this.lab.edition() : undefined;
    this.#listener.repaint();
  }

  retype(text: string): void {
    this.draft = text;
    this.change("problem", (lab) => {
      lab.retype(text);
      Object.assign(this, { blank: false, draft: undefined, preset: undefined });
    });
  }

  setView(changes: View): void {
    this.change("scene", (lab) => lab.setView(JSON.stringify(changes)));
  }

  /** During a drag, the window and the axes hold still. */
  hold(held: boolean): void {
    this.lab.hold(held);
    this.#listener.repaint();
  }

  /** The step on view, which may be short of the one wanted while the run goes on. */
  get step(): number {
    return this.lab.step();
  }

  seek(step: number): void {
    const reached = this.lab.reach(Math.max(0, step));
    if (reached === this.lab.wantedStep()) return;
    this.lab.setView(JSON.stringify({ step: reached }));
    this.#listener.repaint();
    this.#listener.emit("proxlab-step", { step: reached });
  }

  /** A move by hand, which takes over from playing. */
  go(step: number): void {
    this.pause();
    this.seek(step);
  }

  get playing(): boolean {
    return this.#player !== undefined;
  }

  play(): void {
    const tick = (): void => {
      const { step, last, status } = this.describe();
      if (step === last && status) return void this.pause();
      // The first steps are the ones to watch; the long tail speeds up, and a very long run takes several at once.
      const pause = Math.max(650 * 0.9 ** Math.max(0, step - 5), 40);
      this.seek(step + Math.ceil((step + 1) / 60));
      this.#player = setTimeout(tick, pause);
    };
    const { step, last, status } = this.describe();
    const again = step === last && status !== null;
    if (again) this.seek(0);
    this.#player = setTimeout(tick, again ? 650 : 0);
    this.#listener.repaint();
  }

  pause(): void {
    if (this.playing) this.#listener.repaint();
    clearTimeout(this.#player);
    this.#player = undefined;
  }
}
