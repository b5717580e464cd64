/** `<prox-lab>`: its attributes, properties, methods and events. */

import { render } from "lit-html";
import { IDLE, RenderLoop } from "../canvas/render-loop.ts";
import { translator } from "../i18n/language.ts";
import { Session } from "../state/session.ts";
import type { OptionValue, ProxLabElement, Scene, Trace } from "../types/api.ts";
import { listenToKeys } from "../ui/keys.ts";
import { renderControls } from "../ui/layout.ts";
import { failurePlaceholder, loadingPlaceholder, OldBrowserError, startFailureMessage } from "../ui/placeholder.ts";
import { guardSliders } from "../ui/touch-sliders.ts";
import { loadEngine, loadLanguage } from "../wasm/engine.ts";
import { applyAttribute, contentOf, openAttributes, SCENE_ATTRIBUTES } from "./attributes.ts";
import { languageFor, markForHostPage } from "./host-page.ts";
import { INTERNALS, type Internals } from "./internals.ts";
import { adoptStyles } from "./style-sheet.ts";

/** The step that the scene asks for, after taking any steps that are still needed: a script cannot wait for them. */
function reached(session: Session): number {
  return session.scene.attempt("scene", (lab) => lab.reach(lab.wantedStep())) ?? 0;
}

export class ProxLab extends HTMLElement implements ProxLabElement {
  static readonly observedAttributes = [...SCENE_ATTRIBUTES, "views", "hide", "controls", "fields", "lang", "theme"];

  readonly ready: Promise<void>;
  readonly #root = this.attachShadow({ mode: "open" });
  readonly #hasStyles = adoptStyles(this.#root);
  readonly #loop = new RenderLoop(this.#root, (session) => renderControls(this.#root, session));
  #session: Session | undefined;
  /** Read as early as can be, before a typesetter on the page gets to it. */
  #content: string | undefined;
  /** Calls that came before the engine did. */
  #waiting: ((session: Session) => void)[] = [];
  #hasFailed = false;
  #languageLoaded = Promise.resolve();
  #onConnected: () => void = () => {};

  constructor() {
    super();
    this.ready = new Promise<void>((resolve) => (this.#onConnected = resolve)).then(() => this.#start());
    listenToKeys(this.#root, () => this.#session);
    guardSliders(this.#root);
    this.addEventListener(
      "fullscreenchange",
      () => document.fullscreenElement || this.#session?.ui.update({ presenting: false }),
    );
  }

  connectedCallback(): void {
    // A page may have set the property before the element was defined, which would hide the accessor.
    if (Object.hasOwn(this, "scene")) {
      const scene = this.scene;
      Reflect.deleteProperty(this, "scene");
      this.scene = scene;
    }
    markForHostPage(this);
    if (!this.#session) {
      this.#content ||= contentOf(this)?.trim() && contentOf(this);
      if (!this.#hasFailed) this.#showProgress(0);
    }
    this.#loop.connect();
    this.#onConnected();
  }

  disconnectedCallback(): void {
    this.#loop.disconnect();
    this.#session?.player.pause();
    // One that is only being moved is back before this runs.
    queueMicrotask(() => this.isConnected || this.#session?.scene.attempt("scene", () => this.#session?.wasm.free()));
  }

  attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    const session = this.#session;
    if (!session || old === value) return;
    if (name === "lang") this.#languageLoaded = this.#applyLanguage(session);
    else if (!SCENE_ATTRIBUTES.includes(name)) this.#applyLook(session);
    else if (value === null || name === "preset" || name === "src" || session.scene.blank)
      void openAttributes(this, session, contentOf(this));
    else applyAttribute(session, name, value);
  }

  get scene(): Scene | null {
    const session = this.#session;
    if (!session || session.scene.blank) return null;
    const json = session.scene.attempt("scene", (lab) => {
      // The window is framed as the run goes on.
      if (!session.scene.isStopped) lab.work(IDLE.solve);
      return lab.scene();
    });
    return json ? JSON.parse(json) : null;
  }

  set scene(scene: Scene | string | null) {
    const json = typeof scene === "string" ? scene : JSON.stringify(scene);
    if (scene) this.#withSession((session) => session.original.open(() => json));
  }

  get trace(): Trace | null {
    const session = this.#session;
    return (
      (session &&
        !session.scene.blank &&
        session.scene.attempt("scene", (lab) => lab.trace(lab.reach(lab.wantedStep())))) ||
      null
    );
  }

  step(): void {
    this.#withSession((session) => session.player.goTo(reached(session) + 1));
  }

  back(): void {
    this.#withSession((session) => session.player.goTo(reached(session) - 1));
  }

  reset(): void {
    this.#withSession((session) => session.player.goTo(0));
  }

  restore(): void {
    this.#withSession((session) => session.original.restore());
  }

  async run(): Promise<void> {
    await this.ready;
    const session = this.#session;
    if (!session) return;
    while (session.scene.attempt("scene", (lab) => lab.work(IDLE.solve)) === false)
      await new Promise((resolve) => setTimeout(resolve));
    session.player.goToEnd();
  }

  setOption(name: string, value: OptionValue): void {
    // JSON has no NaN or infinity, and the refusal should name what was given.
    const json = JSON.stringify(typeof value === "number" && !Number.isFinite(value) ? String(value) : (value ?? null));
    this.#withSession((session) => session.scene.change("scene", (lab) => lab.setOption(String(name), json)));
  }

  draw(): void {
    this.#loop.drawNow();
  }

  get [INTERNALS](): Internals | undefined {
    return this.#session && { session: this.#session, languageLoaded: () => this.#languageLoaded };
  }

  #withSession(act: (session: Session) => void): void {
    if (this.#session) act(this.#session);
    else this.#waiting.push(act);
  }

  #showProgress(share: number): void {
    render(loadingPlaceholder(share, translator(languageFor(this))), this.#root);
  }

  async #start(): Promise<void> {
    const language = languageFor(this);
    const [failure] = await Promise.all([
      this.#hasStyles
        ? loadEngine((share) => this.#showProgress(share)).catch((thrown: Error) => thrown)
        : new OldBrowserError(),
      loadLanguage(language),
    ]);
    if (failure) {
      const message = startFailureMessage(failure, translator(language));
      this.#hasFailed = true;
      render(failurePlaceholder(message), this.#root);
      return this.#emit("proxlab-error", { message });
    }
    const session = new Session({
      sceneChanged: () => this.#loop.invalidateScene(),
      uiChanged: () => this.#loop.invalidateControls(),
      prefersReducedMotion: () => matchMedia("(prefers-reduced-motion: reduce)").matches,
      emit: (type, detail) => this.#emit(type, detail),
    });
    await this.#applyLanguage(session);
    const given = (): string => JSON.stringify(SCENE_ATTRIBUTES.map((name) => this.getAttribute(name)));
    // An attribute may be changed while a file is on its way.
    for (let opened = ""; opened !== given(); ) {
      opened = given();
      await openAttributes(this, session, this.#content || contentOf(this));
    }
    this.#session = session;
    this.#applyLook(session);
    for (const act of this.#waiting.splice(0)) act(session);
    this.#loop.start(session);
  }

  async #applyLanguage(session: Session): Promise<void> {
    await loadLanguage(languageFor(this));
    session.setLanguage(languageFor(this));
  }

  #applyLook(session: Session): void {
    const [controls, views] = [this.getAttribute("controls")?.trim().toLowerCase(), this.getAttribute("views") ?? ""];
    session.scene.attempt("scene", () => session.wasm.showOnly(views));
    session.scene.attempt("scene", () => session.wasm.alwaysHide(this.getAttribute("hide") ?? ""));
    this.#loop.invalidateScene();
    session.ui.update({
      controls: controls === "minimal" || controls === "problem" || controls === "none" ? controls : "full",
      fields: this.getAttribute("fields")?.split(/[\s,]+/),
    });
  }

  #emit(type: string, detail: object): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }
}
