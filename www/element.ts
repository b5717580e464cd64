/** `<prox-lab>`: its attributes, properties, methods and events, and the loop that paints it. */

import { type CSSResult, html, LitElement, type TemplateResult, unsafeCSS } from "lit";
import { sceneFromAttributes } from "#wasm";
import { loadEngine } from "./engine.ts";
import { layout } from "./parts/layout.ts";
import { asRefusal, Session } from "./session.ts";
import controls from "./styles/controls.css";
import dialogs from "./styles/dialogs.css";
import figures from "./styles/figures.css";
import page from "./styles/layout.css";
import text from "./styles/text.css";
import type { OptionValue, Scene, Trace } from "./types.ts";

/** The share of a frame that solving may take, and that refining a view may, in milliseconds. */
const SOLVING = 10;
const REFINING = 3;

/** The step that the scene asks for, after taking any steps that are still needed: a script cannot wait for them. */
function reached({ lab }: Session): number {
  return lab.reach(lab.wantedStep());
}

export class ProxLab extends LitElement {
  static override styles: CSSResult[] = [page, text, controls, figures, dialogs].map((sheet) => unsafeCSS(sheet));

  static override get observedAttributes(): string[] {
    // biome-ignore lint/complexity/noThisInStatic: Lit prepares the class that this getter is called on.
    return [...super.observedAttributes, "problem", "method", "start", "options", "preset"];
  }

  /** Settles once the first picture, or the reason why there is none, is on screen. */
  readonly ready: Promise<void>;
  #connected: () => void = () => {};
  #session: Session | undefined;
  #failure: string | undefined;
  /** Calls that came before the engine did. */
  #waiting: ((session: Session) => void)[] = [];
  #frame: number | undefined;
  #canvases: HTMLCanvasElement[] = [];
  readonly #resizes = new ResizeObserver(() => this.#repaint());

  constructor() {
    super();
    const connected = new Promise<void>((resolve) => {
      this.#connected = resolve;
    });
    this.ready = connected.then(loadEngine).then(
      () => this.#begin(),
      (thrown: unknown) => {
        this.#failure = asRefusal(thrown).message;
        this.#emit("proxlab-error", { message: this.#failure });
        this.requestUpdate();
      },
    );
  }

  override connectedCallback(): void {
    super.connectedCallback();
    // A page may have set the property before the element was defined, which would hide the accessor.
    if (Object.hasOwn(this, "scene")) {
      const scene = this.scene;
      Reflect.deleteProperty(this, "scene");
      this.scene = scene;
    }
    this.#connected();
    this.#repaint();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#session?.pause();
  }

  override attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    const session = this.#session;
    if (!session || old === value) return;
    if (value === null || name === "preset" || session.blank) this.#openAttributes(session);
    else if (name === "problem") session.retype(value);
    else if (name === "method") session.change("scene", (lab) => lab.setMethod(value));
    else if (name === "start") session.change("scene", (lab) => lab.setStart(value));
    else session.change("scene", (lab) => lab.setOptions(value));
  }

  /** Everything that determines the picture; `null` while there is none. */
  get scene(): Scene | null {
    const session = this.#session;
    if (!session || session.blank) return null;
    session.lab.work(SOLVING);
    return JSON.parse(session.lab.scene());
  }

  set scene(scene: Scene | null) {
    const json = typeof scene === "string" ? scene : JSON.stringify(scene);
    if (scene) this.#withSession((session) => session.open(() => json));
  }

  /** The run up to the step on view; `null` while there is none. */
  get trace(): Trace | null {
    const session = this.#session;
    return session && !session.blank ? session.lab.trace(reached(session)) : null;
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

  /** Goes to the last step. A long run is taken in slices, so the page stays alive. */
  async run(): Promise<void> {
    await this.ready;
    const session = this.#session;
    if (!session) return;
    while (!session.lab.work(SOLVING)) await new Promise((resolve) => setTimeout(resolve));
    session.go(session.describe().last);
  }

  /** A value that is refused changes nothing, and is reported by `proxlab-error`. */
  setOption(name: string, value: OptionValue): void {
    // JSON has no NaN or infinity, and the refusal should name what was given.
    const json = JSON.stringify(typeof value === "number" && !Number.isFinite(value) ? String(value) : (value ?? null));
    this.#withSession((session) => session.change("scene", (lab) => lab.setOption(name, json)));
  }

  /** Paints all pending changes now, at full quality. */
  draw(): void {
    this.#paint(Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY);
  }

  protected override render(): TemplateResult {
    if (this.#session) return layout(this.#session);
    return html`<p class="waiting" role=${this.#failure ? "alert" : "status"}>${this.#failure ?? "Loading…"}</p>`;
  }

  #withSession(act: (session: Session) => void): void {
    if (this.#session) act(this.#session);
    else this.#waiting.push(act);
  }

  #begin(): void {
    const session = new Session({ repaint: () => this.#repaint(), emit: (type, detail) => this.#emit(type, detail) });
    this.#session = session;
    this.#openAttributes(session);
    for (const act of this.#waiting.splice(0)) act(session);
    this.#paint(5 * SOLVING, REFINING);
  }

  #openAttributes(session: Session): void {
    const [preset, problem, method, start, options] = ["preset", "problem", "method", "start", "options"].map(
      (name) => this.getAttribute(name) ?? undefined,
    );
    const content = [...this.childNodes].map((node) => (node instanceof Text ? node.data : "")).join("");
    const text = problem ?? (content.trim() || undefined);
    const isPreset = text === undefined && method === undefined;
    session.open(() => sceneFromAttributes(preset, text, method, start, options), {
      preset: isPreset ? (preset ?? "") : undefined,
      text,
    });
  }

  #emit(type: string, detail: object): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  #repaint(): void {
    this.#frame ??= requestAnimationFrame(() => this.#paint(SOLVING, REFINING));
  }

  #paint(solving: number, refining: number): void {
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#frame = undefined;
    const lab = this.#session?.lab;
    if (!lab || !this.isConnected) return;
    let complete = this.#session?.stopped || lab.work(solving);
    this.requestUpdate();
    this.performUpdate();

    const canvases = [...this.renderRoot.querySelectorAll("canvas")];
    if (canvases.length !== this.#canvases.length || canvases.some((canvas, i) => canvas !== this.#canvases[i])) {
      this.#resizes.disconnect();
      for (const canvas of canvases) this.#resizes.observe(canvas);
      this.#canvases = canvases;
      lab.forgetCanvases();
    }
    // All are measured before any is painted, so that the page is laid out once.
    const sizes = canvases.map((canvas) => [canvas, canvas.clientWidth, canvas.clientHeight] as const);
    for (const [panel, [canvas, width, height]] of sizes.entries()) {
      // The charts' thin lines and small type need at least two pixels to each; the level sets are smoothed in Rust.
      const ratio = Math.max(devicePixelRatio, panel === 0 ? 1 : 2);
      if (width > 0 && height > 0) complete = lab.paint(panel, canvas, width, height, ratio, refining) && complete;
    }
    if (!complete) this.#repaint();
  }
}
