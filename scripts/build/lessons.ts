/** The texts of the built-in lessons. The browser reads them, as it reads any other. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { LANGUAGES } from "../../www/i18n/language.ts";
import { parseLesson } from "../../www/lessons/format/parse.ts";
import type { Course } from "../../www/lessons/host.ts";
import { root } from "../system.ts";

/** In the order of their file names. A lesson that has no translation is shown in English. Throws at any mistake. */
export function readCourse(language: string): Course {
  const path = (language: string, name: string): string => join("lessons", language, name);
  const read = (file: string, original?: string): string => {
    const text = readFileSync(join(root, file), "utf8");
    const { mistakes } = parseLesson(text, { original });
    if (mistakes.length > 0)
      throw new Error(mistakes.map(({ line, message }) => `${file}:${line}: ${message}`).join("\n"));
    return text;
  };
  const names = readdirSync(join(root, path("en", ""))).filter((name) => name.endsWith(".md"));
  return names.sort().map((name) => {
    const [id, english] = [name.replace(/^\d+-|\.md$/g, ""), read(path("en", name))];
    const isTranslated = language !== "en" && existsSync(join(root, path(language, name)));
    return isTranslated ? { id, text: read(path(language, name), english), original: english } : { id, text: english };
  });
}

/** What the editor offers to start from, in each language. */
export function readSamples(): Record<string, { lesson: string; homework: string }> {
  const samples = (language: string) => {
    const read = (name: string): string => readFileSync(join(root, "lessons", "samples", language, name), "utf8");
    return [language, { lesson: read("lesson.md"), homework: read("homework.md") }];
  };
  return Object.fromEntries(Object.keys(LANGUAGES).map(samples));
}
