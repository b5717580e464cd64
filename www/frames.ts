/** The loop that solves and paints one element, a slice of the work to a frame. */

import { render } from "lit-html";
import type { Lab } from "#wasm";
import { Grain } from "./grain.ts";
import { Lookout } from "./lookout.ts";
import { Screen } from "./screen.ts";
import type { Session } from "./session.ts";
import { layout } from "./ui/layout.ts";

/** The milliseconds of a frame that solving may take, that refining a view may, and after which the rest waits. */
interface Pace {
  solving: number;
  refining: number;
  all: number;
}

/** After a user's change. The browser takes about as long again for its own part. */
const BUSY: Pace = { solving: 8, refining: 1, all: 16 };
export const IDLE: Pace = { solving: 12, refining: 6, all: 14 };
const FIRST: Pace = { solving: 48, refining: 1, all: Number.POSITIVE_INFINITY };
const WHOLE: Pace = { ...FIRST, solving: Number.POSITIVE_INFINITY, refining: Number.POSITIVE_INFINITY };
/** A frame with more milliseconds of work than this is heavy. */
const HEAVY = 14;

/** What decides the sizes of the canvases. */
function subjectOf({ lab, refusal }: Session): string {
  return lab.outlineKey() + refusal?.message;
}

export class Frames {
  readonly #root: ShadowRoot;
  readonly #lookout = new Lookout(
    () => {
      this.restyle();
      this.#refresh();
    },
    () => this.#sighted(),
  );
  readonly #screen = new Screen(this.#lookout);
  readonly #grain = new Grain(() => this.#nextFrame());
  #session: Session | undefined;
  #frame: number | undefined;
  #turn: ReturnType<typeof setTimeout> | undefined;
  #hasWaited = false;
  /** About how many milliseconds of work the last frames had. */
  #took = 0;
  /** Whether anything has changed since the last frame, and since the last one that was complete. */
  #changed = true;
  #unsaved = true;
  /** Whether the user has made one of those changes. What the page does as it loads or scrolls is no drag. */
  #touched = false;
  /** Whether the last frame showed a run that had ended. */
  #solved = false;
  #controlsDue = true;
  #arrangement = "";
  /** What the controls were last made for. */
  #subject: string | undefined;

  constructor(root: ShadowRoot) {
    this.#root = root;
  }

  watch(): void {
    this.#lookout.watch(this.#root.host as HTMLElement, () => this.draw());
  }

  unwatch(): void {
    this.#lookout.unwatch();
    this.#screen.spoil();
    this.#subject = undefined;
  }

  begin(session: Session): void {
    this.#session = session;
    this.#lookout.look(session.host);
    // Off screen it is laid out, so that the page does not jump later, but nothing is solved or painted.
    if (this.#lookout.visible) this.#paint(FIRST);
    else if (session.host.isConnected) session.attempt("scene", () => this.#render(session));
    else session.free();
  }

  /** Paints everything now, at full quality. */
  draw(): void {
    this.#grain.rest();
    this.#screen.spoil();
    // With the scene as it was, it is the page that may have changed.
    if (!this.#changed) this.#lookout.doubt();
    this.#controlsDue = true;
    this.#paint(WHOLE);
  }

  /** The element's look has been changed. */
  restyle(): void {
    this.#lookout.doubt();
  }

  #sighted(): void {
    if (this.#lookout.visible) this.#refresh();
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
    if (!this.#lookout.visible) return;
    this.#frame ??= requestAnimationFrame(() => {
      const frame = this.#frame;
      const isSlow = this.#took > HEAVY || this.#grain.isTurning || this.#grain.isStrained;
      const isHeavy = this.#screen.hasBacklog || (isSlow && (this.#touched || this.#grain.isUnderWay));
      // Done between frames, heavy work and the browser's drawing of it are two short tasks, with input let in between.
      if (isHeavy) setTimeout(() => this.#frame === frame && this.#onFrame(true));
      else this.#onFrame(false);
    });
  }

  #onFrame(isApart: boolean): void {
    const inTime = (): boolean => {
      this.#paint(BUSY);
      return !this.#screen.isBehind;
    };
    // Its neighbours may have grown and pushed it out of view since.
    if (!this.#lookout.visible) this.#frame = undefined;
    else if (this.#touched) this.#grain.time(this.#session?.held ?? false, isApart, inTime);
    else this.#paint(IDLE);
  }

  #paint(pace: Pace): void {
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#frame = undefined;
    this.#changed = this.#touched = false;
    const start = performance.now();
    const session = this.#session;
    if (!session?.host.isConnected) return;
    session.attempt("scene", (lab) => {
      const solved = this.#solve(session, lab, pace);
      if (this.#subject === undefined) this.#render(session);
      this.#lookout.takeColours(lab, this.#root);
      const complete = this.#show(session, lab, pace, start + pace.all) && solved;
      // A scene whose painting was put off may yet trap, so it is none to come back to.
      const isSound = solved && this.#screen.isPainted;
      if (isSound && this.#unsaved && !session.held) session.settle();
      this.#unsaved &&= !isSound;
      if (!complete) this.#nextFrame();
    });
    // Only a user's frames can clear a machine of being slow: the others may have had little to do.
    this.#took = Math.max(Math.min(performance.now() - start, 1.6 * HEAVY), (pace === BUSY ? 0.85 : 1) * this.#took);
  }

  #solve(session: Session, lab: Lab, pace: Pace): boolean {
    if (!this.#solved) this.#screen.spoil();
    this.#controlsDue ||= !this.#solved;
    this.#solved = session.stopped || lab.work(pace.solving);
    return this.#solved;
  }

  /** What a frame has no time for gets a task of its own: one chart of a coarse picture, or the controls. */
  #putOff(session: Session): void {
    const takeTurn = (lab: Lab): void => {
      if (this.#changed) this.#solve(session, lab, BUSY);
      if (this.#screen.takeTurn(lab, BUSY.refining) || !this.#controlsDue) return;
      if (this.#render(session)) this.#screen.spoil();
      this.#subject = subjectOf(session);
      // Measuring has the controls laid out now, and not in the task in which the browser paints them.
      this.#lookout.doubt();
      if (this.#lookout.measure(lab)) this.#screen.spoil();
    };
    this.#turn ??= setTimeout(() => {
      this.#turn = undefined;
      if (this.#lookout.visible && this.#frame !== undefined) session.attempt("scene", takeTurn);
    });
  }

  /**
   * Paints the canvases and brings the controls up to date. Measuring a canvas or setting its font just after the
   * controls have changed makes the browser lay them out once more, so the canvases go first while their sizes hold.
   */
  #show(session: Session, lab: Lab, pace: Pace, until: number): boolean {
    const [screen, hasWaited] = [this.#screen, this.#hasWaited];
    this.#hasWaited = false;
    const inTurns = this.#grain.isStrained;
    const paint = (): boolean => screen.paint(lab, pace.refining, this.#grain.value, until, inTurns);
    // During a drag, or on a slow machine, the sizes are taken to hold.
    const isHurried = inTurns || session.held || (pace === BUSY && this.#grain.isNeeded);
    const held = this.#subject !== undefined && (isHurried || subjectOf(session) === this.#subject);
    // A slow drag is about to turn coarse. Until then, a chart at full size would have the browser make it a new buffer.
    const awaitsDrafts = pace === IDLE && session.held && inTurns && this.#grain.value === 1 && screen.isAtCharts;
    const complete = held && !awaitsDrafts && paint();
    if (held && !this.#controlsDue && (complete || !inTurns)) return complete;
    if (held && (inTurns || screen.isBehind || performance.now() > until)) {
      this.#putOff(session);
      return false;
    }
    const isMoved = this.#render(session);
    this.#subject = subjectOf(session);
    // Should new numbers resize a canvas after all, the observer has it painted again.
    if (held && !isMoved) return complete;
    screen.spoil();
    this.#lookout.doubt();
    // If making the controls or laying them out has used the frame up, the old picture stays for one frame more.
    const mustWait = (): boolean => pace === BUSY && !isMoved && !hasWaited && performance.now() > until;
    if (!mustWait()) this.#lookout.measure(lab);
    this.#hasWaited = mustWait();
    return !this.#hasWaited && paint();
  }

  /** Says whether the canvases have been replaced or arranged anew. */
  #render(session: Session): boolean {
    const [[page, arrangement], old] = [layout(session), this.#arrangement];
    render(page, this.#root);
    if (session.takesFocus) this.#root.querySelector("canvas")?.focus();
    session.takesFocus = this.#controlsDue = false;
    this.#arrangement = arrangement;
    if (arrangement !== old) this.#lookout.find(this.#root);
    return arrangement !== old;
  }
}
