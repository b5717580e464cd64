/** The loop that solves and paints one element, a slice of the work to a frame. */

import { render } from "lit-html";
import type { Lab } from "#wasm";
import { Grain } from "./grain.ts";
import { Screen } from "./screen.ts";
import type { Session } from "./session.ts";
import { layout } from "./ui/layout.ts";

/** The milliseconds of a frame that solving may take, and that refining a view may: after a change, and at rest. */
export const SOLVING = { busy: 8, idle: 12 };
const REFINING = { busy: 1, idle: 8 };

export class Frames {
  readonly #root: ShadowRoot;
  readonly #screen = new Screen(
    () => this.repaint(),
    () => this.#sighted(),
  );
  readonly #grain = new Grain(() => this.#nextFrame());
  #session: Session | undefined;
  #frame: number | undefined;
  #turn = 0;
  /** Whether anything has changed since the last frame, and since the last one that was complete. */
  #changed = true;
  #unsaved = true;
  /** Whether the last frame showed a run that had ended. */
  #solved = false;
  /** What decides the sizes of the canvases, as it was when they were last measured. */
  #shape = "";

  constructor(root: ShadowRoot) {
    this.#root = root;
  }

  watch(): void {
    this.#screen.watch(this.#root.host as HTMLElement, () => this.draw());
  }

  unwatch(): void {
    this.#screen.unwatch();
  }

  begin(session: Session): void {
    this.#session = session;
    this.#screen.look(session.host);
    // Off screen it is laid out, so that the page does not jump later, but nothing is solved or painted.
    if (this.#screen.visible) this.#paint(4 * SOLVING.idle, REFINING.busy);
    else if (session.host.isConnected) session.attempt("scene", () => render(layout(session), this.#root));
    else session.free();
  }

  /** Paints everything now, at full quality. */
  draw(): void {
    this.#grain.rest();
    this.#screen.spoil();
    this.#paint(Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY);
  }

  #sighted(): void {
    if (this.#screen.visible) this.repaint();
    else this.#session?.player.pause();
  }

  repaint(): void {
    this.#changed = this.#unsaved = true;
    this.#screen.spoil();
    this.#nextFrame();
  }

  #nextFrame(): void {
    if (!this.#screen.visible) return;
    this.#frame ??= requestAnimationFrame(() => {
      // Its neighbours may have grown and pushed it out of view since.
      if (!this.#screen.visible) this.#frame = undefined;
      else if (this.#changed)
        this.#grain.time(this.#session?.held ?? false, () => this.#paint(SOLVING.busy, REFINING.busy));
      else this.#paint(SOLVING.idle, REFINING.idle);
    });
  }

  #paint(solving: number, refining: number): void {
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#frame = undefined;
    this.#changed = false;
    const session = this.#session;
    if (!session?.host.isConnected) return;
    session.attempt("scene", (lab) => {
      if (!this.#solved) this.#screen.spoil();
      const solved = session.stopped || lab.work(solving);
      this.#solved = solved;
      if (!this.#root.querySelector(".colours")) render(layout(session), this.#root);
      this.#screen.takeColours(lab, this.#root);
      const complete = this.#show(session, lab, refining) && solved;
      if (solved && this.#unsaved && !session.held) session.settle();
      this.#unsaved &&= !solved;
      if (!complete) this.#nextFrame();
    });
  }

  /**
   * Paints the canvases and brings the controls up to date. Measuring a canvas or setting its font just after the
   * controls have changed makes the browser lay them out once more, so the canvases go first while their sizes hold.
   */
  #show(session: Session, lab: Lab, refining: number): boolean {
    const [root, screen] = [this.#root, this.#screen];
    const shape = (): string => {
      const classes = [...root.querySelectorAll(".lab, figure")].map((part) => part.className);
      return [lab.outlineKey(), session.refusal?.message, ...classes].join();
    };
    const paint = (): boolean => {
      screen.measure(lab, root);
      return screen.paint(lab, refining, this.#grain.value);
    };
    const holds = (): boolean => shape() === this.#shape && screen.knows(root);
    const held = holds();
    const complete = held && paint();
    // On a machine that is behind, the controls take their turn with the charts.
    if (held && this.#grain.value > 1 && this.#turn++ % 3 > 0) return false;
    render(layout(session), root);
    if (session.takesFocus) root.querySelector("canvas")?.focus();
    session.takesFocus = false;
    // Should new numbers resize a canvas after all, the observer has it painted again.
    if (holds()) return complete;
    this.#shape = shape();
    screen.spoil();
    return paint();
  }
}
