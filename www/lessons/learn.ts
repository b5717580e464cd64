/** The pages of the course: the list of lessons, each lesson, and the gallery. */

import { html, nothing, render, type TemplateResult } from "lit-html";
import { LANGUAGES } from "../i18n/language.ts";
import { lessonList } from "./contents.ts";
import { galleryPage } from "./gallery/page.ts";
import type { Course, CoursePages, LessonEditorElement, LessonHost } from "./host.ts";
import styles from "./learn.css";
import type { ProxLesson } from "./player/element.ts";

const sheet = new CSSStyleSheet();
sheet.replaceSync(styles);

function frame(host: LessonHost, content: unknown): TemplateResult {
  const { t, language } = host;
  const others = Object.entries(LANGUAGES).filter(([id]) => id !== language);
  return html`<nav>
      <a class="brand" href="#">proxlab</a><a href="#lessons">${t("Lessons")}</a><a href="#gallery">${t("Gallery")}</a><a href="#">${t("The lab")}</a><a href="#write">${t("Write a lesson")}</a>
      ${others.map(([id, name]) => html`<button lang=${id} @click=${() => host.setLanguage(id)}>${name}</button>`)}
    </nav>
    ${content}`;
}

function contents(course: Course, host: LessonHost): TemplateResult {
  const { t } = host;
  return html`<div class="contents">
    <h1 tabindex="-1">${t("Lessons")}</h1>
    <p>${t("Each takes about ten minutes. Predict, look, and then try it yourself.")}</p>
    ${lessonList(course, t)}
  </div>`;
}

function showContents(root: HTMLElement, host: LessonHost, course: Course): void {
  render(frame(host, contents(course, host)), root);
  document.title = `${host.t("Lessons")} · proxlab`;
  root.querySelector("h1")?.focus({ preventScroll: true });
  scrollTo(0, 0);
}

/** The app has loaded its script. It keeps the draft itself, so each visit has a new one. */
function showEditor(root: HTMLElement, host: LessonHost, dropped?: File): void {
  const editor = document.createElement("prox-lesson-editor") as LessonEditorElement;
  render(frame(host, editor), root);
  document.title = `${host.t("Write a lesson")} · proxlab`;
  scrollTo(0, 0);
  void editor.show(host, dropped);
}

export function pages(): CoursePages {
  const root = document.createElement("div");
  /** One element plays every lesson, so that a presentation goes on from one to the next. */
  let open: { element: ProxLesson; source?: Course[number] } | undefined;

  const showLesson = async (host: LessonHost, source: Course[number], next: string | undefined, screen: number) => {
    const { t } = host;
    if (!open?.element.isConnected) open = { element: document.createElement("prox-lesson") };
    const { element } = open;
    element.links = {
      screen: (number) => `#lesson/${source.id}/${number}`,
      onward: next ? { href: `#lesson/${next}`, label: t("Next lesson") } : { href: "#gallery", label: t("Gallery") },
      lab: "",
    };
    element.lang = host.language;
    element.setAttribute("theme", host.theme);
    if (open.source !== source) void element.open(source);
    open.source = source;
    element.setAttribute("screen", String(screen));
    render(frame(host, element), root);
    await element.ready;
    if (!element.isConnected) return;
    document.title = `${element.shadowRoot?.querySelector("h1")?.textContent} · proxlab`;
    element.focusText();
    scrollTo(0, 0);
  };

  return {
    show(place, host, course, hash, dropped) {
      if (!document.adoptedStyleSheets.includes(sheet))
        document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
      if (!root.isConnected) {
        render(nothing, root);
        place.replaceChildren(root);
      }
      if (hash === "#write") return showEditor(root, host, dropped);
      const [, id = "", screen] = hash.split("/");
      const at = course.findIndex((lesson) => lesson.id === id);
      const source = course[at];
      if (source) void showLesson(host, source, course[at + 1]?.id, Number(screen) || 1);
      else if (hash === "#gallery") render(frame(host, galleryPage(host)), root);
      else showContents(root, host, course);
    },
  };
}
