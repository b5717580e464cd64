/** Reads a lesson from Markdown, in a browser or in Node. docs/lessons.md describes the format. */

import { type Translate, translator } from "../../i18n/language.ts";
import type { Figure, Lesson, Screen } from "./lesson.ts";
import { Reader } from "./reader.ts";
import { Block, type Passage, type Section, sectionsOf } from "./sections.ts";
import { splitScene } from "./settings.ts";
import { readMarks, TASK_READERS } from "./tasks.ts";

/** In characters. There is room for a table of data and a few pictures. */
const LONGEST = 2_000_000;

export interface ParseOptions {
  /** The text of the lesson that this one translates. */
  original?: string;
  /** For the messages about mistakes. */
  t?: Translate;
}

function isBlock(part: Passage | Block): part is Block {
  return part instanceof Block;
}

function proseOf({ title, parts }: Section): Passage {
  const passages = parts.filter((part): part is Passage => !isBlock(part));
  return { text: passages.map(({ text }) => text).join("\n"), line: passages[0]?.line ?? title.line };
}

/** A screen without a scene of its own has the last one's. */
function readFigure({ title, parts }: Section, reader: Reader): Figure | undefined {
  const { t, base } = reader;
  const [block, ...others] = parts.filter(isBlock).filter(({ kind }) => kind === "scene");
  for (const { line } of others) reader.mistake(line, t("A screen has only one scene. Begin another screen with ##."));
  const code = reader.code("scene", block?.body ?? { text: "", line: title.line });
  const split = reader.attempt(code.line, () => splitScene(code, t));
  if (!split) return base;
  const start = split.scene ? { scene: split.scene, line: code.line } : base;
  if (start) return { ...reader.applied(start, split.settings), line: code.line };
  return void reader.mistake(code.line, t("The first screen needs a scene: a problem, and a line --- after it."));
}

function readScreen(section: Section, reader: Reader): Screen[] {
  const figure = readFigure(section, reader);
  if (!figure) return [];
  reader.base = reader.current = figure;
  const titleHtml = reader.inline(section.title);
  const parts = section.parts.flatMap((part): Screen["parts"] => {
    if (!isBlock(part)) return part.text.trim() ? [{ kind: "prose", html: reader.prose(part) }] : [];
    const read = TASK_READERS[part.kind];
    return read ? [{ ...read(part, reader, reader.base ?? figure), marks: readMarks(part, reader) }] : [];
  });
  return [{ line: section.title.line, titleHtml, figure, parts }];
}

function readHead(head: Section, reader: Reader): Pick<Lesson, "titleHtml" | "summaryHtml"> {
  const { t } = reader;
  for (const { line } of head.parts.filter(isBlock))
    reader.mistake(line, t("This block must stand in a screen. Begin one with ## and its title."));
  const lines = proseOf(head).text.split("\n");
  const at = lines.findIndex((line) => line.trim());
  const title = lines[at]?.match(/^# (.*)$/)?.[1];
  if (!title) {
    reader.mistake(Math.max(1, at + 1), t("A lesson begins with # and its title."));
    return { titleHtml: "", summaryHtml: "" };
  }
  return {
    titleHtml: reader.inline({ text: title, line: at + 1 }),
    summaryHtml: reader.inline({ text: lines.slice(at + 1).join("\n"), line: at + 2 }),
  };
}

/** It never throws. What it cannot read is left out, and listed in `mistakes`. */
export function parseLesson(source: string, { original, t = translator("en") }: ParseOptions = {}): Lesson {
  const reader = new Reader(t, original === undefined ? undefined : parseLesson(original).code);
  const isTooLong = source.length > LONGEST;
  const text = isTooLong ? "" : source.replace(/^\ufeff/, "");
  const [head, ...sections] = sectionsOf(text, ["scene", ...Object.keys(TASK_READERS)]);
  for (const block of [head, ...sections].flatMap(({ parts }) => parts.filter(isBlock)))
    if (!block.isClosed) reader.mistake(block.line, t("This block is never closed. End it with three backticks."));
  if (sections.length === 0) reader.mistake(1, t("A lesson needs a screen. Begin one with ## and its title."));

  // The last section holds the sources, unless it is plainly a screen.
  const sources = sections.length > 1 && !sections.at(-1)?.parts.some(isBlock) ? sections.pop() : undefined;
  const { titleHtml, summaryHtml } = readHead(head, reader);
  const screens = sections.flatMap((section) => readScreen(section, reader));
  const plain = reader.plain.join("\n");
  const sourcesHtml = sources ? reader.prose(proseOf(sources)) : "";
  reader.finish(sources?.title.line ?? text.trimEnd().split("\n").length);

  const { phrases, claims, codes: code } = reader;
  const mistakes = isTooLong
    ? [{ line: 1, message: t("A lesson may have at most {} characters.", LONGEST) }]
    : reader.mistakes.sort((a, b) => a.line - b.line);
  return { titleHtml, summaryHtml, screens, sourcesHtml, phrases, claims, mistakes, code, plain };
}
