/** The loop that solves and paints one element, a slice of the work to a frame. */

import { render } from "lit-html";
import type { Lab } from "#wasm";
import { Grain } from "./grain.ts";
import { Screen } from "./screen.ts";
import type { Session } from "./session.ts";
import { layout } from "./ui/layout.ts";

/** The milliseconds of a frame that solving may take, and that refining a view may: after a change, and at rest. */
export const SOLVING = { busy: 8, idle: 12 };
/** After this long, what is left of a frame waits for the next. The browser has its own part to do. */
const ENOUGH = 22;
const REFINING = { busy: 1, idle: 6 };

export class Frames {
  readonly #root: ShadowRoot;
  readonly #screen = new Screen(
    () => {
      this.restyle();
      this.#refresh();
    },
    () => this.#sighted(),
  );
  readonly #grain = new Grain(() => this.#nextFrame());
  #session: Session | undefined;
  #frame: number | undefined;
  #turn = 0;
  /** Whether anything has changed since the last frame, and since the last one that was complete. */
  #changed = true;
  #unsaved = true;
  /** Whether the user has made one of those changes. What the page does as it loads or scrolls is no drag. */
  #touched = false;
  /** Whether the last frame showed a run that had ended. */
  #solved = false;
  #controlsDue = true;
  #arrangement = "";
  /** What the controls were last made for, which decides the sizes of the canvases. */
  #subject: string | undefined;

  constructor(root: ShadowRoot) {
    this.#root = root;
  }

  watch(): void {
    this.#screen.watch(this.#root.host as HTMLElement, () => this.draw());
  }

  unwatch(): void {
    this.#screen.unwatch();
    this.#subject = undefined;
  }

  begin(session: Session): void {
    this.#session = session;
    this.#screen.look(session.host);
    // Off screen it is laid out, so that the page does not jump later, but nothing is solved or painted.
    if (this.#screen.visible) this.#paint(4 * SOLVING.idle, REFINING.busy);
    else if (session.host.isConnected) session.attempt("scene", () => this.#render(session));
    else session.free();
  }

  /** Paints everything now, at full quality. */
  draw(): void {
    this.#grain.rest();
    this.#screen.spoil();
    // With the scene as it was, it is the page that may have changed.
    if (!this.#changed) this.#screen.doubt();
    this.#controlsDue = true;
    this.#paint(Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY);
  }

  /** The element's look has been changed. */
  restyle(): void {
    this.#screen.doubt();
  }

  #sighted(): void {
    if (this.#screen.visible) this.#refresh();
    else this.#session?.player.pause();
  }

  repaint(): void {
    this.#touched = true;
    this.#refresh();
  }

  #refresh(): void {
    this.#changed = this.#unsaved = this.#controlsDue = true;
    this.#screen.spoil();
    this.#nextFrame();
  }

  #nextFrame(): void {
    if (!this.#screen.visible) return;
    this.#frame ??= requestAnimationFrame(() => {
      // Its neighbours may have grown and pushed it out of view since.
      if (!this.#screen.visible) this.#frame = undefined;
      else if (this.#touched)
        this.#grain.time(this.#session?.held ?? false, () => this.#paint(SOLVING.busy, REFINING.busy));
      else this.#paint(SOLVING.idle, REFINING.idle);
    });
  }

  #paint(solving: number, refining: number): void {
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#frame = undefined;
    this.#changed = this.#touched = false;
    const until = performance.now() + (solving > SOLVING.idle ? Number.POSITIVE_INFINITY : ENOUGH);
    const session = this.#session;
    if (!session?.host.isConnected) return;
    session.attempt("scene", (lab) => {
      if (!this.#solved) this.#screen.spoil();
      this.#controlsDue ||= !this.#solved;
      const solved = session.stopped || lab.work(solving);
      this.#solved = solved;
      if (this.#subject === undefined) this.#render(session);
      this.#screen.takeColours(lab, this.#root);
      const complete = this.#show(session, lab, refining, until) && solved;
      if (solved && this.#unsaved && !session.held) session.settle();
      this.#unsaved &&= !solved;
      if (!complete) this.#nextFrame();
    });
  }

  /**
   * Paints the canvases and brings the controls up to date. Measuring a canvas or setting its font just after the
   * controls have changed makes the browser lay them out once more, so the canvases go first while their sizes hold.
   */
  #show(session: Session, lab: Lab, refining: number, until: number): boolean {
    const screen = this.#screen;
    const paint = (): boolean => {
      screen.measure(lab);
      return screen.paint(lab, refining, this.#grain.value, until);
    };
    const subject = lab.outlineKey() + session.refusal?.message;
    const held = subject === this.#subject;
    const complete = held && paint();
    if (held && !this.#controlsDue) return complete;
    // On a machine that is behind, the controls take their turn with the charts.
    if (held && this.#grain.value > 1 && this.#turn++ % 3 > 0) return false;
    const isMoved = this.#render(session);
    this.#subject = subject;
    // Should new numbers resize a canvas after all, the observer has it painted again.
    if (held && !isMoved) return complete;
    screen.spoil();
    screen.doubt();
    return paint();
  }

  /** Says whether the canvases have been replaced or arranged anew. */
  #render(session: Session): boolean {
    const [[page, arrangement], old] = [layout(session), this.#arrangement];
    render(page, this.#root);
    if (session.takesFocus) this.#root.querySelector("canvas")?.focus();
    session.takesFocus = this.#controlsDue = false;
    this.#arrangement = arrangement;
    if (arrangement !== old) this.#screen.find(this.#root);
    return arrangement !== old;
  }
}
