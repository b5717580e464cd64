/** The pages of the course: the list of lessons with the gallery, and each lesson. Bundled with one language's text. */

import { html, render, type TemplateResult } from "lit-html";
import { LANGUAGES } from "../i18n/language.ts";
import { typeset } from "../ui/typeset.ts";
import type { Course } from "./course.ts";
import { gallery } from "./gallery.ts";
import type { CoursePages, LessonHost } from "./host.ts";
import styles from "./learn.css";
import { LessonPage } from "./lesson.ts";

const sheet = new CSSStyleSheet();
sheet.replaceSync(styles);

function frame(host: LessonHost, content: unknown): TemplateResult {
  const { t, language } = host;
  const others = Object.entries(LANGUAGES).filter(([id]) => id !== language);
  return html`<nav>
      <a class="brand" href="#">proxlab</a><a href="#lessons">${t("Lessons")}</a><a href="#gallery">${t("Gallery")}</a><a href="#">${t("The lab")}</a>
      ${others.map(([id, name]) => html`<button lang=${id} @click=${() => host.setLanguage(id)}>${name}</button>`)}
    </nav>
    ${content}`;
}

function contents(course: Course, host: LessonHost): TemplateResult {
  const { t } = host;
  const entry = ({ id, titleHtml, summaryHtml }: Course[number]): TemplateResult =>
    html`<li><a href="#lesson/${id}"><b>${typeset(titleHtml)}</b>${typeset(summaryHtml)}</a></li>`;
  return html`<div class="contents">
    <h1 tabindex="-1">${t("Lessons")}</h1>
    <p>${t("Each takes about ten minutes. Predict, look, and then try it yourself.")}</p>
    <ol class="lessons">${course.map(entry)}</ol>
    <h2 id="gallery" tabindex="-1">${t("Gallery")}</h2>
    ${gallery(host)}
  </div>`;
}

/** Makes the function that shows the page for an address. */
export function pages(course: Course): CoursePages {
  let open: { root: HTMLElement; id: string; page: LessonPage | undefined } | undefined;
  return {
    show(place, host, hash) {
      if (!document.adoptedStyleSheets.includes(sheet))
        document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
      const [, id = "", screen] = hash.split("/");
      const at = course.findIndex((lesson) => lesson.id === id);
      const lesson = course[at];
      if (open?.id !== id || !open.root.isConnected) {
        const root = document.createElement("div");
        place.replaceChildren(root);
        const page =
          lesson && new LessonPage(lesson, course[at + 1], host, (content) => render(frame(host, content), root));
        open = { root, id, page };
      }
      if (open.page) open.page.turnTo(Number(screen) || 1);
      else render(frame(host, contents(course, host)), open.root);
      const heading = open.root.querySelector<HTMLElement>(hash === "#gallery" || open.page ? "h2" : "h1");
      document.title = `${open.root.querySelector("h1")?.textContent} · proxlab`;
      heading?.focus({ preventScroll: true });
      if (hash === "#gallery") heading?.scrollIntoView();
      else scrollTo(0, 0);
    },
  };
}
