/** The full app round the element: its address, its language and theme, and the way to the lessons. */

import { internalsOf } from "../element/internals.ts";
import { type Language, languageOf } from "../i18n/language.ts";
import { courses } from "../lessons/host.ts";
import type { ProxLabElement } from "../types/api.ts";
import { runScript } from "../wasm/script-tag.ts";
import { Address } from "./address.ts";
import { onDroppedLesson } from "./dropped-lesson.ts";
import { lessonHost } from "./lesson-host.ts";
import { keepUnsavedWork, resumeWork, storedWork } from "./unsaved-work.ts";

/** Storage may be forbidden, and then nothing is remembered. */
function remembered(name: string, value?: string): string | undefined {
  try {
    if (value) localStorage.setItem(`proxlab ${name}`, value);
    return localStorage.getItem(`proxlab ${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)");

function copyLookToPage(lab: HTMLElement): void {
  const theme = lab.getAttribute("theme") ?? "";
  document.documentElement.lang = lab.lang;
  document.documentElement.dataset.theme = theme === "auto" ? (prefersDark.matches ? "dark" : "light") : theme;
}

/** Loads the pages of lessons and their texts, and returns the name of a file that cannot be had. */
async function loadCourse(language: Language, isWriting: boolean): Promise<string | undefined> {
  const needed = [
    globalThis.proxlabCoursePages ? [] : "proxlab-course.js",
    courses()[language] ? [] : `proxlab-lessons-${language}.js`,
    isWriting && !customElements.get("prox-lesson-editor") ? "proxlab-editor.js" : [],
  ].flat();
  const results = await Promise.allSettled(needed.map(runScript));
  return needed.find((_, i) => results[i]?.status === "rejected");
}

/** `learn` holds the lessons and the gallery, and is shown in place of `lab`. */
export async function startApp(lab: ProxLabElement, learn: HTMLElement): Promise<void> {
  // This runs before the element is defined, so it never loads a language that is not wanted.
  const query = new URLSearchParams(location.search);
  lab.lang = languageOf(query.get("lang") ?? remembered("lang") ?? navigator.language);
  lab.setAttribute("theme", query.get("theme") ?? remembered("theme") ?? "auto");
  copyLookToPage(lab);
  prefersDark.addEventListener("change", () => copyLookToPage(lab));

  const internals = await internalsOf(lab);
  if (!internals) return;
  const { session } = internals;
  // The app has Undo, its examples and the browser's Back for that.
  session.ui.update({ offersRestore: false });
  const address = new Address(lab, session);
  const host = lessonHost(lab, session);

  const showLab = (hash: string): void => {
    learn.replaceChildren();
    document.title = "proxlab";
    if (hash.startsWith("#example/")) {
      history.replaceState(null, "", "#");
      session.scene.openPreset(hash.slice("#example/".length), { undoable: session.scene.history.hasEdits });
    }
    address.read();
  };
  const showCourse = async (hash: string, dropped?: File): Promise<void> => {
    address.leave();
    const missing = await loadCourse(session.language, hash === "#write");
    const course = courses()[session.language];
    if (missing) learn.textContent = session.t("{} could not be loaded.", missing);
    else if (course && hash === location.hash) globalThis.proxlabCoursePages?.show(learn, host, course, hash, dropped);
  };
  const route = async (dropped?: File): Promise<void> => {
    const { hash } = location;
    const isLearning = /^#(lessons|gallery|lesson\/|write$)/.test(hash);
    [lab.hidden, learn.hidden] = [isLearning, !isLearning];
    for (const link of lab.querySelectorAll("a"))
      link.textContent = link.hash === "#gallery" ? session.t("Gallery") : session.t("Lessons");
    return isLearning ? showCourse(hash, dropped) : showLab(hash);
  };
  // Assigning to the hash fires this too.
  addEventListener("popstate", () => route());
  onDroppedLesson((file) => {
    address.leave();
    if (location.hash !== "#write") history.pushState(null, "", "#write");
    void route(file);
  });
  new MutationObserver(async (changes) => {
    for (const { attributeName: name } of changes) remembered(name ?? "", lab.getAttribute(name ?? "") ?? undefined);
    copyLookToPage(lab);
    await internals.languageLoaded();
    await route();
  }).observe(lab, { attributeFilter: ["lang", "theme"] });
  // A page that was downloaded has its scene inside.
  const saved = document.getElementById("scene")?.textContent?.trim();
  const work = storedWork();
  if (work?.entry) history.replaceState(work.entry.state, "", work.entry.hash);
  if (saved && location.hash.length <= 1) session.original.open(() => saved);
  const routed = route();
  if (work) resumeWork(session, work);
  keepUnsavedWork(session, address);
  await routed;
}
