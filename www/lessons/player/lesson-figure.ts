/** The `<prox-lab>` beside a lesson's text, and the runs that the lesson asks of its engine. */

import { internalsOf } from "../../element/internals.ts";
import { type Translate, translator } from "../../i18n/language.ts";
import type { Session } from "../../state/session.ts";
import type { Scene } from "../../types/api.ts";
import { isRefusal, isTrap } from "../../wasm/trap.ts";
import { type Facts, factsOf } from "../format/facts.ts";
import type { Figure, Mistake } from "../format/lesson.ts";

export class LessonFigure {
  readonly element = document.createElement("prox-lab");
  #session: Session | undefined;
  /** Why the figure that was last asked for cannot be shown. The element then still has the one before. */
  mistake: Mistake | undefined;
  /** While a figure is being shown, its line in the lesson. */
  #showing: number | undefined;

  /** `changed` is called when the student changes the scene or the step. */
  constructor(changed: () => void) {
    this.element.setAttribute("controls", "none");
    for (const type of ["proxlab-change", "proxlab-step"] as const)
      this.element.addEventListener(type, () => this.#showing ?? changed());
    this.element.addEventListener("proxlab-error", ({ detail }) => {
      if (this.#showing === undefined) return;
      // The page round the lesson is told the line in the lesson, not that in the problem.
      detail.line = this.#showing + (detail.line ?? 1) - 1;
      this.mistake = { line: detail.line, message: detail.message };
    });
  }

  /** Settles once the element has started and speaks its language. False if it could not start; it then says why. */
  async start(): Promise<boolean> {
    const internals = await internalsOf(this.element);
    await internals?.languageLoaded();
    this.#session = internals?.session;
    return internals !== undefined;
  }

  get t(): Translate {
    return this.#session?.t ?? translator("en");
  }

  get scene(): Scene | undefined {
    return this.element.scene ?? undefined;
  }

  /** A figure that `isLocked` has no controls. `own` is the student's change of it, which Restore takes back. */
  show(
    { scene, views = "", controls, line }: Figure,
    { isLocked = false, own = undefined as Scene | undefined } = {},
  ): void {
    const { element } = this;
    [this.#showing, this.mistake] = [line, undefined];
    element.setAttribute("controls", isLocked ? "problem" : "minimal");
    if (controls) element.setAttribute("fields", controls.join(" "));
    else element.removeAttribute("fields");
    element.scene = scene;
    element.setAttribute("views", views);
    if (own && !this.mistake && !this.#session?.scene.open(() => JSON.stringify(own))) {
      this.mistake = undefined;
      element.scene = scene;
    }
    this.#showing = undefined;
  }

  /** Rejects with the cause if the scene is refused, and with its `place` in the problem if that is known. */
  async facts(scene: Scene): Promise<Facts> {
    await this.start();
    const wasm = this.#session?.wasm;
    if (!wasm) throw new Error(this.t("{} could not be loaded.", "proxlab"));
    try {
      return await factsOf(scene, (json) => new wasm.engine.Lab(json));
    } catch (thrown) {
      if (isTrap(thrown)) wasm.restart();
      throw isRefusal(thrown) ? Object.assign(new Error(thrown.message), { place: thrown.place }) : thrown;
    }
  }

  /** What follows `#` in a link to the scene on view, unless it is too large. It hides nothing, as the lesson may. */
  link(): string | undefined {
    const [scene, wasm] = [this.scene, this.#session?.wasm];
    if (!scene || !wasm) return undefined;
    const lab = new wasm.engine.Lab(JSON.stringify({ ...scene, view: { ...scene.view, hide: undefined } }));
    const link = lab.link();
    lab.free();
    return link;
  }
}
