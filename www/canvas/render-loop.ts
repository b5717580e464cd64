/** Solves and paints one element. A frame solves for a while, renders the controls, and paints what is out of date. */

import type { Lab } from "#wasm";
import type { Session } from "../state/session.ts";
import { AdaptiveResolution } from "./adaptive-resolution.ts";
import { CanvasObserver, type MeasuredCanvas } from "./canvas-observer.ts";

/** The milliseconds that a frame may spend on solving, and on refining each chart that takes many solves to draw. */
interface Budget {
  solve: number;
  refine: number;
}

/** Just after a change, a quick answer matters most. */
const AFTER_CHANGE: Budget = { solve: 8, refine: 1 };
/** While a long run or a slow chart goes on. */
export const IDLE: Budget = { solve: 12, refine: 6 };
/** Long enough for most runs to end, so that the first picture is framed for the whole path. */
const FIRST: Budget = { solve: 48, refine: 1 };
const UNLIMITED: Budget = { solve: Number.POSITIVE_INFINITY, refine: Number.POSITIVE_INFINITY };

export class RenderLoop {
  readonly #root: ShadowRoot;
  readonly #renderControls: (session: Session) => void;
  readonly #observer: CanvasObserver;
  readonly #resolution = new AdaptiveResolution(() => this.#repaintAll());
  #session: Session | undefined;
  #request: number | undefined;
  /** Whether the scene has changed since the last frame, and since the last checkpoint. */
  #sceneChanged = false;
  #checkpointDue = true;
  #controlsDirty = true;
  /** Whether the last frame showed a run that had ended. */
  #isSolved = false;
  /** The canvases that show the scene as it is now, fully refined. */
  readonly #clean = new Set<HTMLCanvasElement>();

  constructor(root: ShadowRoot, renderControls: (session: Session) => void) {
    this.#root = root;
    this.#renderControls = renderControls;
    this.#observer = new CanvasObserver(root, {
      resizedOrRestyled: () => this.#requestFrame(),
      hostResized: () => this.invalidateControls(),
      visibilityChanged: (isVisible) => (isVisible ? this.#requestFrame() : this.#session?.player.pause()),
      beforePrint: () => this.drawNow(),
    });
  }

  connect(): void {
    this.#observer.connect();
  }

  disconnect(): void {
    this.#observer.disconnect();
  }

  /** Paints the first picture. Off screen the element is only laid out, so that the page does not jump later. */
  start(session: Session): void {
    this.#session = session;
    this.#sceneChanged = false;
    if (this.#observer.checkVisibility()) this.#frame(FIRST);
    else if (this.#root.isConnected) session.scene.attempt("scene", () => this.#renderControls(session));
    else session.wasm.free();
  }

  /** The pictures and the controls are out of date. */
  invalidateScene(): void {
    this.#sceneChanged = this.#checkpointDue = this.#controlsDirty = true;
    this.#repaintAll();
  }

  /** Only the controls are out of date. A canvas is painted again only if they change its size. */
  invalidateControls(): void {
    this.#controlsDirty = true;
    this.#requestFrame();
  }

  /** Finishes the run, and paints everything at full quality. */
  drawNow(): void {
    this.#resolution.reset();
    this.#sceneChanged = false;
    this.#controlsDirty = true;
    this.#frame(UNLIMITED);
  }

  #repaintAll(): void {
    this.#clean.clear();
    this.#requestFrame();
  }

  #requestFrame(): void {
    if (!this.#observer.isVisible) return;
    this.#request ??= requestAnimationFrame(() => {
      const sceneChanged = this.#sceneChanged;
      this.#request = undefined;
      this.#sceneChanged = false;
      // Its neighbours may have grown and pushed it out of view since.
      if (!this.#observer.isVisible) return;
      if (sceneChanged) this.#resolution.timeFrame(() => this.#frame(AFTER_CHANGE));
      else this.#frame(IDLE);
    });
  }

  #frame(budget: Budget): void {
    const session = this.#session;
    if (!session || !this.#root.isConnected) return;
    if (this.#request !== undefined) cancelAnimationFrame(this.#request);
    this.#request = undefined;
    const { scene } = session;
    scene.attempt("scene", (lab) => {
      const wasSolved = this.#isSolved;
      this.#isSolved = scene.isStopped || lab.work(budget.solve);
      const hasNewSteps = !wasSolved || !this.#isSolved;
      if (hasNewSteps) this.#clean.clear();
      if (hasNewSteps || this.#controlsDirty) {
        this.#controlsDirty = false;
        this.#renderControls(session);
      }
      const isPainted = this.#paint(lab, budget);
      if (this.#isSolved && this.#checkpointDue && !scene.isDragging) {
        this.#checkpointDue = false;
        scene.checkpoint();
        session.original.noteFraming();
      }
      if (!this.#isSolved || !isPainted) this.#requestFrame();
    });
  }

  /** Paints each canvas that is out of date, and says whether all are fully refined. */
  #paint(lab: Lab, budget: Budget): boolean {
    const canvases = this.#observer.measure(lab);
    const isDirty = ({ canvas, hasChanged }: MeasuredCanvas): boolean => hasChanged || !this.#clean.has(canvas);
    lab.setCoarseness(this.#resolution.coarseness);
    for (const measured of canvases.filter(isDirty)) {
      const { canvas, panel, width, height } = measured;
      if (lab.paint(panel, canvas, width, height, this.#resolution.pixelRatio(measured), budget.refine))
        this.#clean.add(canvas);
      else this.#clean.delete(canvas);
    }
    return canvases.every(({ canvas }) => this.#clean.has(canvas));
  }
}
