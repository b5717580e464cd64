/** The `homework` block, which makes a lesson count for marks and says which numbers each student draws. */

import type { Translate } from "../../i18n/language.ts";
import type { Mistake } from "../format/lesson.ts";
import { Block, type Passage, sectionsOf } from "../format/sections.ts";

/** `name = rule`, where the rule is a range, a list or an expression. */
export interface Definition {
  name: string;
  rule: string;
  line: number;
}

export interface HomeworkBlock {
  definitions: Definition[];
  /** Conditions that a draw must meet. */
  requirements: Passage[];
  /** The share of the marks that passes, in per cent. */
  pass?: number;
  mistakes: Mistake[];
}

const MOST_LINES = 200;

/** Each block of these kinds in a lesson's text. */
export function blocksOf(text: string, kinds: string[]): Block[] {
  return sectionsOf(text, kinds).flatMap(({ parts }) => parts.filter((part) => part instanceof Block));
}

export function readHomeworkBlock(block: Block, t: Translate): HomeworkBlock {
  const read: HomeworkBlock = { definitions: [], requirements: [], mistakes: [] };
  if (block.lines.length > MOST_LINES)
    return {
      ...read,
      mistakes: [{ line: block.line, message: t("This block may have at most {} lines.", MOST_LINES) }],
    };
  for (const { text, line } of block.lines) {
    const mistake = (message: string): unknown => read.mistakes.push({ line, message });
    const content = text
      .replace(/(^|\s)#.*/, "")
      .replace(/\s+/g, " ")
      .replaceAll("−", "-")
      .trim();
    const [, name, sign, rest = ""] = content.match(/^(?:let +)?([\p{L}_][\p{L}\p{N}_]*) *([=:]) *(.*)$/u) ?? [];
    if (name === "require" && sign === ":") read.requirements.push({ text: rest, line });
    else if (name === "pass" && sign === ":") {
      const percent = Number(rest.match(/^([\d.]+) *%$/)?.[1]);
      if (percent <= 100) read.pass = percent;
      else mistake(t("The pass mark is a percentage, as in “pass: 60%”."));
    } else if (name && sign === "=") {
      if (read.definitions.some((earlier) => earlier.name === name)) mistake(t("“{}” is drawn twice.", name));
      else read.definitions.push({ name, rule: rest, line });
    } else if (content)
      mistake(t("Write a line such as “a = 1 to 5”, “b = one of 2, 3”, “require: a > b” or “pass: 60%”."));
  }
  return read;
}
