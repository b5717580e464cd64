/** `<prox-lab>`: its attributes, properties, methods and events. */

import { render } from "lit-html";
import type { OptionValue, ProxLabElement, Scene, Trace } from "./api.ts";
import { contentOf, languageFor, openAttributes, SCENE_ATTRIBUTES } from "./attributes.ts";
import { loadEngine, loadLanguage, loadPart } from "./engine.ts";
import { Frames, IDLE } from "./frames.ts";
import { INSIDE, type Inside } from "./inside.ts";
import { onKey } from "./keys.ts";
import { translator } from "./language.ts";
import { Session } from "./session.ts";
import styles from "./styles/element.css";
import { failurePlaceholder, loadingPlaceholder, startFailureMessage } from "./ui/placeholder.ts";

let sheet: CSSStyleSheet | undefined;

/** The step that the scene asks for, after taking any steps that are still needed: a script cannot wait for them. */
function reached(session: Session): number {
  return session.attempt("scene", (lab) => lab.reach(lab.wantedStep())) ?? 0;
}

export class ProxLab extends HTMLElement implements ProxLabElement {
  static readonly observedAttributes = [...SCENE_ATTRIBUTES, "views", "controls", "lang", "theme"];

  readonly ready: Promise<void>;
  readonly #root = this.attachShadow({ mode: "open" });
  readonly #frames = new Frames(this.#root);
  #session: Session | undefined;
  /** Read as early as can be, before a typesetter on the page gets to it. */
  #content: string | undefined;
  /** Calls that came before the engine did. */
  #waiting: ((session: Session) => void)[] = [];
  #hasFailed = false;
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
      if (!this.#hasFailed) this.#showProgress(0);
    }
    this.#frames.watch();
    this.#placed();
  }

  disconnectedCallback(): void {
    this.#frames.unwatch();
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
      if (!session.stopped) lab.work(IDLE.solving);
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
    while (session.attempt("scene", (lab) => lab.work(IDLE.solving)) === false)
      await new Promise((resolve) => setTimeout(resolve));
    session.go(session.describe().last);
  }

  setOption(name: string, value: OptionValue): void {
    // JSON has no NaN or infinity, and the refusal should name what was given.
    const json = JSON.stringify(typeof value === "number" && !Number.isFinite(value) ? String(value) : (value ?? null));
    this.#withSession((session) => session.change("scene", (lab) => lab.setOption(String(name), json)));
  }

  draw(): void {
    this.#frames.draw();
  }

  get [INSIDE](): Inside | undefined {
    return this.#session && { session: this.#session, loadPart };
  }

  #withSession(act: (session: Session) => void): void {
    if (this.#session) act(this.#session);
    else this.#waiting.push(act);
  }

  #showProgress(share: number): void {
    render(loadingPlaceholder(share, translator(languageFor(this))), this.#root);
  }

  async #begin(): Promise<void> {
    const language = languageFor(this);
    const [failure] = await Promise.all([
      loadEngine((share) => this.#showProgress(share)).catch((thrown: Error) => thrown),
      loadLanguage(language),
    ]);
    if (failure) {
      const message = startFailureMessage(failure, translator(language));
      this.#hasFailed = true;
      render(failurePlaceholder(message), this.#root);
      return this.#emit("proxlab-error", { message });
    }
    const session = new Session(this, {
      repaint: () => this.#frames.repaint(),
      emit: (type, detail) => this.#emit(type, detail),
    });
    await this.#speak(session);
    const given = (): string => JSON.stringify(SCENE_ATTRIBUTES.map((name) => this.getAttribute(name)));
    // An attribute may be changed while a file is on its way.
    for (let opened = ""; opened !== given(); ) {
      opened = given();
      await openAttributes(session, this.#content || contentOf(this));
    }
    this.#session = session;
    this.#takeLook(session);
    for (const act of this.#waiting.splice(0)) act(session);
    this.#frames.begin(session);
  }

  async #speak(session: Session): Promise<void> {
    await loadLanguage(languageFor(this));
    session.speak(languageFor(this));
  }

  #takeLook(session: Session): void {
    this.#frames.restyle();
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
}
