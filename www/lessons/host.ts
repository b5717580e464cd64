/**
 * What the lessons need beyond the public API of `<prox-lab>`. They are fetched late, perhaps after the site has been
 * published anew, so this is all that they know of the page that shows them.
 */

import type { Language, Translate } from "../i18n/language.ts";
import type { Scene, Trace } from "../types/api.ts";

export interface Example {
  id: string;
  name: string;
  group: string;
  captionHtml: string;
}

export interface LessonHost {
  readonly t: Translate;
  readonly language: Language;
  readonly theme: string;
  setLanguage(language: string): void;
  examples(): Example[];
  paintThumbnail(example: string, canvas: HTMLCanvasElement): Promise<void>;
  /** The whole run of a scene; `undefined` if it fails. */
  solve(scene: Scene): Trace | undefined;
  /** What follows `#` in a link to a scene. */
  linkTo(scene: Scene): string | undefined;
}

export interface CoursePages {
  /** Shows in `place` the page that an address such as `#lesson/smoothing/2` names. */
  show(place: HTMLElement, host: LessonHost, hash: string): void;
}

declare global {
  var proxlabCourses: Partial<Record<Language, CoursePages>> | undefined;
}

/** The courses that have been loaded. Like a dictionary, each is a script that leaves itself in a global. */
export function courses(): Partial<Record<Language, CoursePages>> {
  globalThis.proxlabCourses ??= {};
  return globalThis.proxlabCourses;
}
