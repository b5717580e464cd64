/**
 * Between the app and its pages of lessons. Those are fetched late, perhaps after the site has been published anew,
 * so this is all that they know of the app.
 */

import type { Language, Translate } from "../i18n/language.ts";
import type { Scene } from "../types/api.ts";

export interface Example {
  id: string;
  name: string;
  group: string;
  captionHtml: string;
  /** More words for the search to find it by: its method's names and authors, and its problem. */
  keywords?: string;
}

export interface LessonHost {
  readonly t: Translate;
  readonly language: Language;
  readonly theme: string;
  setLanguage(language: string): void;
  /** The scene that the lab has, behind the page on view. */
  labScene(): Scene | null;
  examples(): Example[];
  paintThumbnail(example: string, canvas: HTMLCanvasElement): Promise<void>;
}

/** What `proxlab-editor.js` defines. */
export interface LessonEditorElement extends HTMLElement {
  /** Shows the draft, or the file that was dropped. */
  show(host: LessonHost, dropped?: File): Promise<void>;
}

/** The built-in lessons in one language. `original` is the English text that a translation takes its scenes from. */
export type Course = { id: string; text: string; original?: string }[];

export interface CoursePages {
  /** Shows in `place` the page that an address such as `#lesson/smoothing/2` names. */
  show(place: HTMLElement, host: LessonHost, course: Course, hash: string, dropped?: File): void;
}

declare global {
  var proxlabCoursePages: CoursePages | undefined;
  var proxlabCourses: Partial<Record<Language, Course>> | undefined;
}

/** The courses that have been loaded. Like a dictionary, each is a script that leaves itself in a global. */
export function courses(): Partial<Record<Language, Course>> {
  globalThis.proxlabCourses ??= {};
  return globalThis.proxlabCourses;
}
