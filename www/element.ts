/** `<prox-lab>`: its attributes, properties, methods and events, and the loop that paints it. */

import { html, render } from "lit-html";
import type { Lab } from "#wasm";
import type { OptionValue, ProxLabElement, Scene, Trace } from "./api.ts";
import { contentOf, languageFor, openAttributes, SCENE_ATTRIBUTES } from "./attributes.ts";
import { loadEngine, loadLanguage, loadPart, program } from "./engine.ts";
import { Grain } from "./grain.ts";
import { INSIDE, type Inside } from "./inside.ts";
import { onKey } from "./keys.ts";
import { translator } from "./language.ts";
import { Screen } from "./screen.ts";
import { Session } from "./session.ts";
import styles from "./styles/element.css";
import { layout } from "./ui/layout.ts";

/** The milliseconds of a frame that solving may take, and that refining a view may: after a change, and at rest. */
const SOLVING = { busy: 8, idle: 12 };
const REFINING = { busy: 1, idle: 8 };

let sheet: CSSStyleSheet | undefined;

/** The step that the scene asks for, after taking any steps that are still needed: a script cannot wait for them. */
function reached(session: Session): number {
  return session.attempt("scene", (lab) => lab.reach(lab.wantedStep())) ?? 0;
}

export class ProxLab extends HTMLElement implements ProxLabElement {
  static readonly observedAttributes = [...SCENE_ATTRIBUTES, "views", "controls", "lang", "theme"];

  readonly ready: Promise<void>;
  readonly #root = this.attachShadow({ mode: "open" });
  readonly #screen = new Screen(
    () => this.#repaint(),
    () => this.#sighted(),
  );
  readonly #grain = new Grain(() => this.#nextFrame());
  #session: Session | undefined;
  /** Read as early as can be, before a typesetter on the page gets to it. */
  #content: string | undefined;
  /** Calls that came before the engine did. */
  #waiting: ((session: Session) => void)[] = [];
  #frame: number | undefined;
  #frames = 0;
  /** Whether anything has changed since the last frame, and since the last one that was complete. */
  #changed = true;
  #unsaved = true;
  /** Whether the last frame showed a run that had ended. */
  #solved = false;
  /** What decides the sizes of the canvases, as it was when they were last measured. */
  #shape = "";
  #placed: () => void = () => {};

  constructor() {
    super();
    if (!sheet) {
      sheet = new CSSStyleSheet();
      sheet.replaceSync(styles);
    }
    this.#root.adoptedStyleSheets = [sheet];
    this.ready = new Promise<void>((resolve) => (this.#placed = resolve)).then(() => this.#begin());
    this.#root.addEventListener("keydown", (event) => this.#session && onKey(this.#session, event as KeyboardEvent));
    // A menu or the editor can lead to any method or view.
    this.#root.addEventListener("focusin", ({ target }) => {
      if ((target as Element).matches("select, textarea")) void program.loadAll();
    });
    this.addEventListener(
      "fullscreenchange",
      () => document.fullscreenElement || this.#session?.show({ presenting: false }),
    );
  }

  connectedCallback(): void {
    // A page may have set the property before the element was defined, which would hide the accessor.
    if (Object.hasOwn(this, "scene")) {
      const scene = this.scene;
      Reflect.deleteProperty(this, "scene");
      this.scene = scene;
    }
    if (!this.#session) {
      this.#content ||= contentOf(this)?.trim() && contentOf(this);
      render(html`<p class="lab waiting">…</p>`, this.#root);
    }
    this.#screen.watch(this, () => this.draw());
    this.#placed();
  }

  disconnectedCallback(): void {
    this.#screen.unwatch();
    this.#session?.player.pause();
    // One that is only being moved is back before this runs.
    queueMicrotask(() => this.isConnected || this.#session?.attempt("scene", () => this.#session?.free()));
  }

  attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    const session = this.#session;
    if (!session || old === value) return;
    if (name === "lang") void this.#speak(session);
    else if (!SCENE_ATTRIBUTES.includes(name)) this.#takeLook(session);
    else if (value === null || name === "preset" || name === "src" || session.blank)
      void openAttributes(session, contentOf(this));
    else if (name === "problem") session.retype(value);
    else if (name === "method") session.change("scene", (lab) => lab.setMethod(value));
    else if (name === "start") session.change("scene", (lab) => lab.setStart(value));
    else session.change("scene", (lab) => lab.setOptions(value));
  }

  get scene(): Scene | null {
    const session = this.#session;
    if (!session || session.blank) return null;
    const json = session.attempt("scene", (lab) => {
      // The window is framed as the run goes on.
      if (!session.stopped) lab.work(SOLVING.idle);
      return lab.scene();
    });
    return json ? JSON.parse(json) : null;
  }

  set scene(scene: Scene | string | null) {
    const json = typeof scene === "string" ? scene : JSON.stringify(scene);
    if (scene) this.#withSession((session) => session.open(() => json));
  }

  get trace(): Trace | null {
    const session = this.#session;
    return (
      (session && !session.blank && session.attempt("scene", (lab) => lab.trace(lab.reach(lab.wantedStep())))) || null
    );
  }

  step(): void {
    this.#withSession((session) => session.go(reached(session) + 1));
  }

  back(): void {
    this.#withSession((session) => session.go(reached(session) - 1));
  }

  reset(): void {
    this.#withSession((session) => session.go(0));
  }

  async run(): Promise<void> {
    await this.ready;
    const session = this.#session;
    if (!session) return;
    while (session.attempt("scene", (lab) => lab.work(SOLVING.idle)) === false)
      await new Promise((resolve) => setTimeout(resolve));
    session.go(session.describe().last);
  }

  setOption(name: string, value: OptionValue): void {
    // JSON has no NaN or infinity, and the refusal should name what was given.
    const json = JSON.stringify(typeof value === "number" && !Number.isFinite(value) ? String(value) : (value ?? null));
    this.#withSession((session) => session.change("scene", (lab) => lab.setOption(String(name), json)));
  }

  draw(): void {
    this.#grain.rest();
    this.#screen.spoil();
    this.#paint(Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY);
  }

  get [INSIDE](): Inside | undefined {
    return this.#session && { session: this.#session, loadPart, program };
  }

  #withSession(act: (session: Session) => void): void {
    if (this.#session) act(this.#session);
    else this.#waiting.push(act);
  }

  async #begin(): Promise<void> {
    const language = languageFor(this);
    const [failure] = await Promise.all([loadEngine().catch((thrown: Error) => thrown), loadLanguage(language)]);
    if (failure) {
      const t = translator(language);
      const message =
        typeof WebAssembly === "undefined"
          ? t("This browser has no WebAssembly, which proxlab needs.")
          : t("proxlab could not start: {}", failure.message);
      render(html`<p class="lab waiting" role="alert">${message}</p>`, this.#root);
      return this.#emit("proxlab-error", { message });
    }
    const session = new Session(this, {
      repaint: () => this.#repaint(),
      emit: (type, detail) => this.#emit(type, detail),
    });
    await this.#speak(session);
    const given = (): string => JSON.stringify(SCENE_ATTRIBUTES.map((name) => this.getAttribute(name)));
    // An attribute may be changed while a file is on its way.
    for (let opened = ""; opened !== given(); ) {
      opened = given();
      await openAttributes(session, this.#content || contentOf(this), true);
    }
    this.#session = session;
    this.#takeLook(session);
    for (const act of this.#waiting.splice(0)) act(session);
    this.#screen.look(this);
    // Off screen it is laid out, so that the page does not jump later, but nothing is solved or painted.
    if (this.#screen.visible) this.#paint(4 * SOLVING.idle, REFINING.busy);
    else if (this.isConnected) session.attempt("scene", () => render(layout(session), this.#root));
    else session.free();
  }

  async #speak(session: Session): Promise<void> {
    await loadLanguage(languageFor(this));
    session.speak(languageFor(this));
  }

  #takeLook(session: Session): void {
    const [controls, views] = [this.getAttribute("controls")?.trim().toLowerCase(), this.getAttribute("views") ?? ""];
    session.attempt("scene", (lab) => {
      lab.showOnly(views);
      session.views = views.toLowerCase();
    });
    session.show({ controls: controls === "minimal" || controls === "none" ? controls : "full" });
  }

  #emit(type: string, detail: object): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  #sighted(): void {
    if (this.#screen.visible) this.#repaint();
    else this.#session?.player.pause();
  }

  #repaint(): void {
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
    if (!session || !this.isConnected) return;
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
    if (held && this.#grain.value > 1 && this.#frames++ % 3 > 0) return false;
    render(layout(session), root);
    // Should new numbers resize a canvas after all, the observer has it painted again.
    if (holds()) return complete;
    this.#shape = shape();
    screen.spoil();
    return paint();
  }
}
