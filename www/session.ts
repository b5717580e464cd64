/** One element's state: the scene in Rust, and the little that only the page knows. Every change goes through here. */

import { Lab } from "#wasm";
import type { Description, Outline, Refusal, View } from "./types.ts";

export interface Listener {
  /** Something on screen is out of date. */
  repaint(): void;
  emit(type: "proxlab-step" | "proxlab-change" | "proxlab-error", detail: object): void;
}

/** The control whose input was refused, beside which the message stands. */
export type Source = "problem" | "scene" | "panel" | `option ${string}`;

export function asRefusal(thrown: unknown): Refusal {
  if (thrown instanceof Error) return { message: thrown.message };
  return typeof thrown === "object" && thrown !== null ? (thrown as Refusal) : { message: String(thrown) };
}

export class Session {
  readonly lab = new Lab("minimize 0");
  /** True until a scene has been accepted, so that there is no picture yet. */
  blank = true;
  refusal: (Refusal & { source: Source }) | undefined;
  /** Typed text that does not parse. It stays in the editor while the last good picture stays on view. */
  draft: string | undefined;
  preset: string | undefined;
  tab: "steps" | "promises" | "options" = "steps";
  showsTable = false;
  readOut: { at: [number, number]; lines: string[] } | undefined;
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
  show(changes: Partial<Pick<Session, "tab" | "showsTable" | "readOut">>): void {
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

  /** Replaces the whole scene. If it is refused, `text` goes into the editor to be mended. */
  open(scene: () => string, { preset, text }: { preset?: string; text?: string } = {}): void {
    this.pause();
    const opened = this.change(text === undefined ? "scene" : "problem", (lab) => {
      lab.setScene(scene());
      Object.assign(this, { blank: false, draft: undefined, refusal: undefined, preset });
    });
    if (!opened && text !== undefined) this.draft = text;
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

  /** The step on view, taking steps up to it if they are still to be taken. */
  get step(): number {
    return this.lab.reach(this.lab.wantedStep());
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
