/** The full app round the element: its address, its language and theme, and the way to the lessons. */

import { internalsOf } from "../element/internals.ts";
import { type Language, languageOf } from "../i18n/language.ts";
import { type CoursePages, courses } from "../lessons/host.ts";
import type { ProxLabElement } from "../types/api.ts";
import { runScript } from "../wasm/script-tag.ts";
import { Address } from "./address.ts";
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

function copyLookToPage(lab: HTMLElement): void {
  document.documentElement.lang = lab.lang;
  document.documentElement.dataset.theme = lab.getAttribute("theme") ?? "";
}

function courseFile(language: Language): string {
  return `proxlab-lessons-${language}.js`;
}

/** `undefined` if it cannot be had. */
async function loadCourse(language: Language): Promise<CoursePages | undefined> {
  if (!courses()[language]) await runScript(courseFile(language)).catch(() => {});
  return courses()[language];
}

/** `learn` holds the lessons and the gallery, and is shown in place of `lab`. */
export async function startApp(lab: ProxLabElement, learn: HTMLElement): Promise<void> {
  // This runs before the element is defined, so it never loads a language that is not wanted.
  const query = new URLSearchParams(location.search);
  lab.lang = languageOf(query.get("lang") ?? remembered("lang") ?? navigator.language);
  lab.setAttribute("theme", query.get("theme") ?? remembered("theme") ?? "auto");
  copyLookToPage(lab);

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
  const showCourse = async (hash: string): Promise<void> => {
    address.leave();
    const pages = await loadCourse(session.language);
    if (!pages) learn.textContent = session.t("{} could not be loaded.", courseFile(session.language));
    else if (hash === location.hash) pages.show(learn, host, hash);
  };
  const route = async (): Promise<void> => {
    const { hash } = location;
    const isLearning = /^#(lessons|gallery|lesson\/)/.test(hash);
    [lab.hidden, learn.hidden] = [isLearning, !isLearning];
    for (const link of lab.querySelectorAll("a")) link.textContent = session.t("Lessons");
    return isLearning ? showCourse(hash) : showLab(hash);
  };
  // Assigning to the hash fires this too.
  addEventListener("popstate", route);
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
