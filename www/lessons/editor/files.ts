/** The editor's files, in and out. Each function throws an error whose message is for the user. */

import type { Language, Translate } from "../../i18n/language.ts";
import { allTasks } from "../homework/marks.ts";
import { MOST_TASKS } from "../homework/suspend-data.ts";
import type { Variant } from "../homework/variant.ts";
import { decode } from "../player/source.ts";
import { lessonPage, scormPackage, slugOf, standaloneSource, textOfPage } from "./package.ts";

export type Format = "markdown" | "page" | "scorm";

/** In bytes. A downloaded page has a few megabytes beside its lesson. */
const LARGEST_FILE = 16_000_000;

/** A lesson's Markdown, or a page that was downloaded from here. */
export async function readLessonFile(file: File, t: Translate): Promise<string> {
  const refusal = new Error(t("{} is not a lesson in Markdown.", file.name));
  if (file.size > LARGEST_FILE) throw refusal;
  const bytes = await file.arrayBuffer().catch(() => undefined);
  if (!bytes) throw new Error(t("{} could not be loaded.", file.name));
  const content = decode(bytes);
  const text = /\.html?$/i.test(file.name) ? textOfPage(content) : content;
  if (!text?.trim() || text.includes("\0")) throw refusal;
  return text;
}

export function pickFile(picked: (file: File) => void): void {
  const input = Object.assign(document.createElement("input"), { type: "file", accept: ".md,.markdown,.txt,.html" });
  input.addEventListener("change", () => input.files?.[0] && picked(input.files[0]));
  input.click();
}

function save(name: string, content: BlobPart, type: string): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The addresses of pictures that are files beside the lesson, which a download does not carry. */
export function looseFiles(text: string): string[] {
  const addresses = [...text.matchAll(/!\[[^\]\n]*\]\(<?([^\s)>]+)|\bsrc=["']([^"']+)/g)].map(
    ([, a, b]) => a ?? b ?? "",
  );
  return addresses.filter((address) => !/^(data:|https?:)/.test(address));
}

export async function download(
  format: Format,
  text: string,
  lesson: Variant | undefined,
  language: Language,
  t: Translate,
): Promise<void> {
  // This parser runs no script and loads no picture.
  const title = new DOMParser().parseFromString(lesson?.titleHtml ?? "", "text/html").body.textContent || "proxlab";
  if (format === "markdown") return save(`${slugOf(title)}.md`, text, "text/markdown");
  if (!lesson?.screens.length)
    throw new Error(t("The lesson has no screen that can be shown. Mend its mistakes first."));
  if (format === "scorm" && allTasks(lesson).length > MOST_TASKS)
    throw new Error(t("A SCORM package has room for the answers to {} tasks. Split the lesson.", MOST_TASKS));
  const page = lessonPage((await standaloneSource()) ?? "", { text, title, language }, format === "scorm");
  if (!page) throw new Error(t("{} could not be loaded.", "standalone.html"));
  if (format === "page") save(`${slugOf(title)}.html`, page, "text/html");
  else save(`${slugOf(title)}-scorm.zip`, scormPackage(page, title), "application/zip");
}
