/** The page of a lesson that was downloaded, as one file or as a SCORM package. */

import { languageOf, translator } from "../../i18n/language.ts";
import { findApi, ScormSession } from "./scorm.ts";

/** What the editor writes into the page, as JSON. */
export interface PageData {
  version: 1;
  text: string;
  isScorm: boolean;
}

export function startLessonPage({ text, isScorm }: PageData): void {
  const t = translator(languageOf(document.documentElement.lang));
  const element = document.createElement("prox-lesson");
  const notice = document.getElementById("notice") as HTMLElement;
  const noteReport = (isSaved: boolean): void => {
    notice.textContent = isSaved
      ? ""
      : t("The course platform is not saving your marks. Print the summary before you leave.");
  };
  const api = isScorm ? findApi() : undefined;
  const session = api && ScormSession.begin(api, { lesson: () => element.lesson, reported: noteReport });
  if (api && !session) noteReport(false);
  if (isScorm && !api)
    notice.textContent = t(
      "No course platform was found, so your marks stay in this browser. Print the summary to hand them in.",
    );
  if (session) {
    element.store = session;
    if (session.student) element.setAttribute("student", session.student);
  }
  element.toggleAttribute("marked", isScorm);
  element.setAttribute("theme", document.documentElement.dataset.theme ?? "auto");
  void element.open({ text });
  document.querySelector("main")?.append(element);
  if (!session) return;
  // This comes after the element's own listener, which saves a figure that has just been changed.
  addEventListener("pagehide", () => session.finish(element.progress));
  // A page that comes back from the browser's cache has ended its visit, and must begin another.
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
}
