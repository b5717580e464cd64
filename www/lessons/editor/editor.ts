/** The app's page for writing a lesson: the text on one side, and the live lesson on the other. */

import { html, nothing, render, type TemplateResult } from "lit-html";
import type { Screen } from "../format/lesson.ts";
import { valuesText } from "../homework/quote.ts";
import type { LessonEditorElement, LessonHost } from "../host.ts";
import { loadDraft, saveDraft, watchDraft } from "./draft.ts";
import styles from "./editor.css";
import { download, type Format, looseFiles, pickFile, readLessonFile } from "./files.ts";
import { newHomework, newScreen, newTask, sceneOnView } from "./insertions.ts";
import { previewStore, tasksAbove } from "./preview-store.ts";
import { faultsOf, type Review, reviewOf, reviewView } from "./review.ts";
import { type LineEdit, TextPane } from "./text-pane.ts";
import { type Commands, toolbar } from "./toolbar.ts";

/** The lesson is read again once the typing has rested for so many milliseconds. */
const REST_MS = 350;

export class LessonEditor extends HTMLElement implements LessonEditorElement {
  readonly #root = this.attachShadow({ mode: "open" });
  readonly #preview = document.createElement("prox-lesson");
  readonly #pane = new TextPane({ edited: () => this.#noteEdit(), moved: () => this.#followCaret() });
  #host!: LessonHost;
  #replaced: string | undefined;
  #isSaved = true;
  /** Whose numbers are on view. */
  #student = "1";
  /** The side that a narrow window shows. */
  #side: "text" | "lesson" = "text";
  /** The lines of the tasks that the preview began with as answered. */
  #answered: number[] = [];
  #notice = "";
  #review: Review | undefined;
  #reviewing = new AbortController();
  #connection = new AbortController();
  #pendingRefresh: ReturnType<typeof setTimeout> | undefined;

  constructor() {
    super();
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(styles);
    this.#root.adoptedStyleSheets = [sheet];
    this.#preview.addEventListener("proxlab-screen", () => this.#followScreen());
    this.#root.addEventListener("pointerdown", (event) => {
      for (const menu of this.#root.querySelectorAll(".menu"))
        if (!event.composedPath().includes(menu)) menu.removeAttribute("open");
    });
  }

  connectedCallback(): void {
    this.#connection = new AbortController();
    watchDraft(({ text, caret }) => {
      if (text === this.#pane.text) return;
      this.#pane.setText(text, caret);
      this.#refreshSoon();
    }, this.#connection.signal);
  }

  disconnectedCallback(): void {
    clearTimeout(this.#pendingRefresh);
    this.#connection.abort();
    this.#reviewing.abort();
  }

  async show(host: LessonHost, dropped?: File): Promise<void> {
    this.#host = host;
    const draft = loadDraft();
    this.#replaced = draft?.replaced;
    this.#pane.setText(draft?.text ?? SAMPLES[host.language].lesson, draft?.caret);
    this.#pane.box.ariaLabel = host.t("The lesson's text");
    this.#preview.lang = host.language;
    this.#preview.setAttribute("theme", host.theme);
    this.#update();
    this.#pane.reveal(this.#pane.line);
    if (dropped) await this.#openFile(dropped);
    await this.#refresh();
  }

  get #screen(): Screen | undefined {
    return this.#preview.lesson?.screens[this.#preview.screen - 1];
  }

  #save(): void {
    const { text, box } = this.#pane;
    this.#isSaved = saveDraft({ version: 1, text, replaced: this.#replaced, caret: box.selectionStart });
  }

  #noteEdit(): void {
    this.#notice = "";
    this.#save();
    this.#refreshSoon();
  }

  #refreshSoon(): void {
    this.#reviewing.abort();
    this.#review &&= { ...this.#review, trial: undefined, isFinished: false };
    clearTimeout(this.#pendingRefresh);
    this.#pendingRefresh = setTimeout(() => this.#refresh(), REST_MS);
    this.#update();
  }

  /** Plays the text as it is now, and starts to check it. */
  async #refresh(): Promise<void> {
    clearTimeout(this.#pendingRefresh);
    this.#pendingRefresh = undefined;
    this.#reviewing.abort();
    this.#reviewing = new AbortController();
    const { signal } = this.#reviewing;
    await this.#play();
    if (!signal.aborted) void this.#check(signal);
  }

  async #play(): Promise<void> {
    const { text, line } = this.#pane;
    this.#answered = tasksAbove(text, line);
    this.#preview.store = previewStore(() => this.#preview.lesson, this.#answered);
    this.#preview.setAttribute("student", this.#student);
    await this.#preview.open({ text });
    this.#preview.screen = this.#screenAtCaret;
  }

  async #check(signal: AbortSignal): Promise<void> {
    for await (const review of reviewOf(this.#preview, this.#host.t, signal)) {
      if (signal.aborted) return;
      this.#review = review;
      this.#pane.mark(faultsOf(review).map(({ line }) => line));
      this.#update();
    }
  }

  /** The screen that has the caret in it, counted from 1. */
  get #screenAtCaret(): number {
    const { line } = this.#pane;
    return Math.max(1, this.#preview.lesson?.screens.filter((screen) => screen.line <= line).length ?? 1);
  }

  #followCaret(): void {
    if (this.#pendingRefresh !== undefined) return;
    if (tasksAbove(this.#pane.text, this.#pane.line).join() === this.#answered.join())
      this.#preview.screen = this.#screenAtCaret;
    else void this.#play();
  }

  #followScreen(): void {
    if (this.#screen && this.#screenAtCaret !== this.#preview.screen) this.#pane.moveCaret(this.#screen.line);
  }

  /** The old text is kept, unless it is a sample that nobody has changed. */
  #replaceText(text: string): void {
    const [old, samples] = [this.#pane.text, Object.values(SAMPLES).flatMap(Object.values)];
    const isOwn = old.trim() !== "" && !samples.includes(old);
    this.#pane.setText(text);
    this.#pane.reveal(1);
    if (isOwn && old !== this.#pane.text) this.#replaced = old;
    this.#noteEdit();
    if (this.#replaced === old) this.#say(this.#host.t("Your earlier text is kept in the menu Open."));
  }

  #openFile(file: File): Promise<void> {
    return readLessonFile(file, this.#host.t).then(
      (text) => this.#replaceText(text),
      ({ message }: Error) => this.#say(message),
    );
  }

  #say(notice: string): void {
    this.#notice = notice;
    this.#update();
  }

  /** `edit` gives nothing if it needs a screen and there is none. */
  async #insert(edit: (text: string, screen: Screen | undefined) => LineEdit | null | undefined): Promise<void> {
    // The lines of the screens must be those of the text as it is now.
    if (this.#pendingRefresh !== undefined) await this.#refresh();
    const found = edit(this.#pane.text, this.#screen);
    if (!found) return this.#say(this.#host.t("The lesson has no screen that can be shown. Mend its mistakes first."));
    this.#showSide("text");
    this.#pane.apply(found);
    this.#save();
    await this.#refresh();
  }

  #sceneOnView(text: string, screen: Screen | undefined): LineEdit | undefined {
    const { figure, isFigureLocked } = this.#preview;
    if (!screen || !figure.scene) return undefined;
    // A figure that waits for an answer has settings that are the task's. Only its window can have been changed.
    const { scene } = screen.figure;
    const { window, framed } = figure.scene.view ?? {};
    return sceneOnView(
      text,
      screen,
      isFigureLocked ? { ...scene, view: { ...scene.view, window, framed } } : figure.scene,
    );
  }

  async #download(format: Format): Promise<void> {
    const { t, language } = this.#host;
    if (this.#pendingRefresh !== undefined) await this.#refresh();
    const { text } = this.#pane;
    try {
      await download(format, text, this.#preview.lesson, language, t);
    } catch (thrown) {
      return this.#say((thrown as Error).message);
    }
    const loose = looseFiles(text);
    const notices = [
      this.#review && faultsOf(this.#review).length > 0 && t("The download has the mistakes that are listed below."),
      loose.length > 0 && t("These files are not in the download: {}.", loose.join(", ")),
      format === "scorm" && t("Marks computed in a browser suit practice, not examinations."),
    ];
    this.#say(format === "markdown" ? "" : notices.filter(Boolean).join(" "));
  }

  #showSide(side: "text" | "lesson"): void {
    this.#side = side;
    this.#update();
  }

  #showStudent(student: string): void {
    this.#student = student.trim() || "1";
    void this.#refresh();
  }

  #goTo(line: number, student = this.#student): void {
    this.#pane.goTo(line);
    if (student === this.#student) this.#followCaret();
    else this.#showStudent(student);
  }

  #commands(): Commands {
    const [{ t, language }, replaced] = [this.#host, this.#replaced];
    return {
      openFile: () => pickFile((file) => this.#openFile(file)),
      openSample: (sample) => this.#replaceText(SAMPLES[language][sample]),
      bringBack: replaced ? () => this.#replaceText(replaced) : undefined,
      insertSceneOnView: () => this.#insert((text, screen) => this.#sceneOnView(text, screen)),
      insertLabScene: () => {
        const scene = this.#host.labScene();
        return this.#insert((text, screen) => scene && newScreen(text, screen, scene, t));
      },
      insertTask: (kind) => this.#insert((text, screen) => screen && newTask(text, screen, kind, t)),
      insertHomework: this.#preview.lesson?.homework ? undefined : () => this.#insert(newHomework),
      download: (format) => this.#download(format),
    };
  }

  #studentBox(): TemplateResult | typeof nothing {
    const [{ t }, homework] = [this.#host, this.#preview.lesson?.homework];
    if (!homework) return nothing;
    const change = ({ target }: Event): void => this.#showStudent((target as HTMLInputElement).value);
    return html`<label class="student">${t("Student")} <input .value=${this.#student} @change=${change} /></label>
      <span class="numbers">${valuesText(homework.values)}</span>`;
  }

  #update(): void {
    const { t } = this.#host;
    const tab = (side: "text" | "lesson", label: string): TemplateResult =>
      html`<button aria-pressed=${this.#side === side} @click=${() => this.#showSide(side)}>${label}</button>`;
    const unsaved = this.#isSaved ? "" : t("This browser cannot keep the draft. Download the text before you leave.");
    const content = html`<div class="editor on-${this.#side}">
      <h1>${t("Write a lesson")}</h1>
      <div class="toolbar">
        ${toolbar(this.#commands(), t)}${this.#studentBox()}
        <div class="sides">${tab("text", t("Text"))}${tab("lesson", t("Lesson"))}</div>
      </div>
      <div class="writing">
        ${this.#pane.element}
        <p class="notice" role="status">${`${unsaved} ${this.#notice}`.trim() || nothing}</p>
        ${reviewView(this.#review, t, (line, student) => this.#goTo(line, student))}
      </div>
      <div class="preview">${this.#preview}</div>
    </div>`;
    render(content, this.#root);
  }
}
