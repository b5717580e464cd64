/** `<prox-lesson>`: its attributes, properties and events. */

import { html, nothing, render, type TemplateResult } from "lit-html";
import { languageFor, markForHostPage } from "../../element/host-page.ts";
import type { ProxLabElement, Scene } from "../../types/api.ts";
import { offersFullScreen } from "../../ui/present.ts";
import type { Facts } from "../format/facts.ts";
import type { Mistake } from "../format/lesson.ts";
import { normalisedId } from "../homework/draw.ts";
import { rememberedStudent, rememberStudent, studentPrompt } from "../homework/student.ts";
import { summary } from "../homework/summary.ts";
import { type Variant, variantOf } from "../homework/variant.ts";
import styles from "./lesson.css";
import { LessonFigure } from "./lesson-figure.ts";
import { LessonPlayer } from "./player.ts";
import { isPresenting, presenterAction, setPresenting } from "./presenting.ts";
import { browserStore, type Progress, type ProgressStore } from "./progress.ts";
import { article, type CourseLinks, footer, mistakeList, navigation, type ScreenModel } from "./screen.ts";
import { type LessonSource, LoadError, sourceOf } from "./source.ts";

export class ProxLesson extends HTMLElement {
  static readonly observedAttributes = ["src", "original", "screen", "lang", "theme", "student", "marked"];

  /** Where progress is kept. Set it before the lesson has opened. */
  store: ProgressStore = browserStore;
  /** Set by a course that gives each screen an address. */
  links: CourseLinks | undefined;
  readonly #root = this.attachShadow({ mode: "open" });
  readonly #figure = new LessonFigure(() => this.#player?.figureChanged());
  /** What `open` was given, which prevails over the attributes. */
  #given: LessonSource | undefined;
  #source: LessonSource | undefined;
  #lesson: Variant | undefined;
  /** The id that was typed, if the attribute `student` gives none. */
  #typedStudent: string | undefined;
  #player: LessonPlayer | undefined;
  #mistakes: Mistake[] = [];
  /** Counts the lessons that were asked for. Only the last is shown. */
  #requests = 0;
  #ready = Promise.resolve();
  /** Until then the figure shows the progress of the download, or why it failed. */
  #hasStarted = false;
  #isAtFigure = false;
  readonly #saveFigure = (): void => this.#player?.saveFigure();
  readonly #figureObserver = new IntersectionObserver((entries) => this.#noteFigureInView(entries), {
    rootMargin: "0px 0px -55% 0px",
  });

  constructor() {
    super();
    // In a browser too old for this, the figure says so.
    try {
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(styles);
      this.#root.adoptedStyleSheets = [sheet];
    } catch {}
    this.#root.addEventListener("keydown", (event) => this.#hearKey(event as KeyboardEvent));
    this.addEventListener("fullscreenchange", () => document.fullscreenElement || this.#present(false));
  }

  connectedCallback(): void {
    markForHostPage(this);
    addEventListener("pagehide", this.#saveFigure);
    this.#figureObserver.observe(this.figure);
    if (!this.#lesson) this.#load();
  }

  disconnectedCallback(): void {
    removeEventListener("pagehide", this.#saveFigure);
    this.#figureObserver.disconnect();
    this.#saveFigure();
  }

  attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    if (old === value) return;
    if (name === "theme") this.figure.setAttribute("theme", value ?? "");
    else if (name === "screen") this.screen = Number(value);
    else {
      if (name === "src") this.#given = undefined;
      if (this.#requests > 0) this.#load();
    }
  }

  /** Settles once the lesson is on view, or the reason why it is not. */
  get ready(): Promise<void> {
    const ready = this.#ready;
    return ready.then(() => (ready === this.#ready ? undefined : this.ready));
  }

  get lesson(): Variant | undefined {
    return this.#lesson;
  }

  get figure(): ProxLabElement {
    return this.#figure.element;
  }

  get progress(): Progress | undefined {
    return this.#player?.progress;
  }

  /** The screen on view, counted from 1. */
  get screen(): number {
    return this.#player?.number ?? 1;
  }

  set screen(number: number) {
    if (!this.#player || number === this.#player.number) return;
    this.#player.turnTo(number);
    this.#update();
    this.#emit("proxlab-screen", { screen: this.screen });
  }

  /** Plays a text in place of what the attributes name. It opens at the attribute `screen`, or where it was left. */
  open(source: LessonSource): Promise<void> {
    this.#given = source;
    if (this.isConnected) this.#load();
    else this.#lesson = undefined;
    return this.ready;
  }

  /** Runs a scene to its end, and gives what an expression would see. It rejects if the scene is refused. */
  facts(scene: Scene): Promise<Facts> {
    return this.#figure.facts(scene);
  }

  /** The lesson on view, with the numbers that another student draws. */
  lessonFor(student: string): Variant | undefined {
    return (
      this.#source && variantOf(this.#source.text, student, { original: this.#source.original, t: this.#figure.t })
    );
  }

  /** Whether the figure waits for an answer. */
  get isFigureLocked(): boolean {
    return (this.#player?.lockingTasks.length ?? 0) > 0;
  }

  /** Puts the focus at the start of the screen's text. */
  focusText(): void {
    this.#root.querySelector("h2")?.focus({ preventScroll: true });
    this.#root.querySelector(".lesson")?.scrollTo(0, 0);
    if (this.getBoundingClientRect().top < 0) this.scrollIntoView();
  }

  get #student(): string {
    return this.getAttribute("student")?.trim() || (this.#typedStudent ?? "");
  }

  get #isMarked(): boolean {
    return this.#lesson?.homework !== undefined || this.hasAttribute("marked");
  }

  async #changeStudent(student: string): Promise<void> {
    this.#typedStudent = student;
    rememberStudent(student);
    this.#load();
    await this.ready;
    this.focusText();
  }

  #load(): void {
    this.#ready = this.#openSource(++this.#requests);
  }

  async #openSource(request: number): Promise<void> {
    this.#saveFigure();
    this.#player = undefined;
    this.figure.lang = languageFor(this);
    if (!this.#hasStarted) this.#update();
    const [source, hasStarted] = await Promise.all([
      this.#given ?? sourceOf(this).catch((thrown: Error) => thrown),
      this.#figure.start().then((hasStarted) => this.#noteStart(hasStarted)),
    ]);
    if (request !== this.#requests || !hasStarted) return;
    const { t } = this.#figure;
    if (source instanceof Error) {
      const message = source instanceof LoadError ? t("{} could not be loaded.", source.message) : source.message;
      [this.#source, this.#lesson, this.#mistakes] = [undefined, undefined, [{ line: 0, message }]];
    } else {
      this.#source = source;
      this.#typedStudent ??= rememberedStudent();
      this.#lesson = this.lessonFor(this.#student);
      this.#mistakes = this.#lesson?.mistakes ?? [];
      if (source && this.#lesson?.screens.length && (this.#student || !this.#isMarked))
        this.#play(this.#lesson, source);
    }
    this.#update();
    for (const { line, message } of this.#mistakes) this.#emit("proxlab-error", { message, line: line || undefined });
  }

  /** The figure has an example of its own until it is given a scene, and that must not be seen. */
  #noteStart(hasStarted: boolean): boolean {
    if (hasStarted && !this.#hasStarted) {
      this.#hasStarted = true;
      this.#update();
    }
    return hasStarted;
  }

  #play(lesson: Variant, { id, base }: LessonSource): void {
    const name = id ?? `${location.pathname} ${lesson.titleHtml}`;
    const options = {
      id: this.#isMarked ? `${name} ${normalisedId(this.#student)}` : name,
      base,
      store: this.store,
      figure: this.#figure,
      update: () => this.#update(),
      saved: (progress: Progress) => this.#emit("proxlab-progress", { progress }),
    };
    this.#player = new LessonPlayer(lesson, options, Number(this.getAttribute("screen")) || undefined);
  }

  #model(player: LessonPlayer): ScreenModel {
    const jump = (toFigure: boolean): void =>
      this.#root.querySelector(toFigure ? ".figure" : "article")?.scrollIntoView({ block: toFigure ? "start" : "end" });
    return {
      player,
      t: this.#figure.t,
      links: this.links,
      isPresenting: isPresenting(this),
      isAtFigure: this.#isAtFigure,
      summary: this.#isMarked ? this.#summary(player) : undefined,
      jump,
      turnTo: (number) => {
        this.screen = number;
        this.focusText();
      },
      showPhrase: (phrase) => {
        player.showPhrase(phrase);
        const text = this.#root.querySelector("article")?.getBoundingClientRect();
        // On a phone the figure stands below the text, and must be brought into view.
        if (text && this.figure.getBoundingClientRect().top >= Math.max(text.bottom, innerHeight / 2)) jump(true);
      },
      openInLab: () => location.assign(`${this.links?.lab}#${this.#figure.link() ?? ""}`),
      // Presenting shows the answer to a prediction, which would earn its mark.
      present: offersFullScreen() && !this.#isMarked ? (isOn) => this.#present(isOn) : undefined,
    };
  }

  #summary({ lesson, progress, number }: LessonPlayer): TemplateResult {
    const changeStudent = this.getAttribute("student") ? undefined : () => this.#changeStudent("");
    const model = {
      lesson,
      progress,
      student: this.#student,
      t: this.#figure.t,
      language: this.figure.lang,
      changeStudent,
    };
    return summary(model, number === lesson.screens.length);
  }

  #update(): void {
    const model = this.#player && this.#model(this.#player);
    const asksWho = this.#lesson?.screens.length && this.#isMarked && !this.#student;
    const refusal = model && this.#figure.mistake;
    const content = html`${mistakeList(refusal ? [refusal, ...this.#mistakes] : this.#mistakes, this.#figure.t)}
      <div class="lesson ${model ? "" : "empty"}" lang=${this.figure.lang}>
        ${asksWho && this.#lesson ? studentPrompt(this.#lesson, this.#figure.t, (id) => this.#changeStudent(id)) : nothing}
        ${model ? article(model) : nothing}${model ? navigation(model) : nothing}${model ? footer(model) : nothing}
        <div class="figure" ?hidden=${model ? refusal : this.#hasStarted}>${this.figure}</div>
      </div>`;
    render(content, this.#root);
    for (const phrase of this.#root.querySelectorAll<HTMLElement>("[data-scene]"))
      phrase.classList.toggle("current", Number(phrase.dataset.scene) === this.#player?.phrase);
  }

  #noteFigureInView(entries: IntersectionObserverEntry[]): void {
    this.#isAtFigure = entries.at(-1)?.isIntersecting ?? false;
    if (this.#player) this.#update();
  }

  #present(isOn: boolean): void {
    setPresenting(this, isOn);
    this.#update();
    this.focusText();
  }

  #hearKey(event: KeyboardEvent): void {
    const act = this.#player && isPresenting(this) && presenterAction(this.#root, this.#player, event);
    if (!act) return;
    event.preventDefault();
    event.stopPropagation();
    act();
    this.#update();
  }

  #emit(type: string, detail: object): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }
}

declare global {
  interface HTMLElementTagNameMap {
    "prox-lesson": ProxLesson;
  }
}

export function defineProxLesson(): void {
  if (!customElements.get("prox-lesson")) customElements.define("prox-lesson", ProxLesson);
}
