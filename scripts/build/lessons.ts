/** Compiles the lessons from Markdown. docs/lessons.md describes the format. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Marked } from "marked";
import temml from "temml";
import type { Lesson, Screen } from "../../www/lessons/course.ts";
import type { Scene } from "../../www/types/api.ts";
import { root } from "../system.ts";
import { applied, sceneOf } from "./settings.ts";

/** Something that a lesson says of a scene, for the tests. `shown` is the text that stands for the expression. */
export interface Claim {
  scene: Scene;
  expression: string;
  shown: string;
}

export interface Compiled {
  lesson: Omit<Lesson, "screens"> & {
    screens: (Omit<Screen, "exercise"> & { exercise?: { check: string; hintHtml: string; doneHtml: string } })[];
  };
  claims: Claim[];
  /** The prose without its mathematics, phrases and claims. */
  plain: string;
  /** Each scene, setting and expression in order, which a translation need not repeat. */
  code: string[];
}

/** The body of a function of the `Facts`. */
export function functionOf(expression: string): string {
  return `({ scene, options, step, last, steps, status, x, value, multipliers, weights }) => (${expression})`;
}

function compile(id: string, source: string, inherited: string[] | undefined): Compiled {
  const [claims, code, plain] = [[] as Claim[], [] as string[], [] as string[]];
  const own = (given = ""): string => code[code.push(given.trim() || (inherited?.[code.length] ?? "")) - 1] ?? "";
  let [base, current, scenes] = [undefined as Scene | undefined, { problem: "" } as Scene, [] as Scene[]];

  const math = (display: boolean) => (_: string, tex: string) =>
    temml.renderToString(tex, { displayMode: display, throwOnError: true }).replace(/ (style|class)="[^"]*"/g, "");
  const markdown = (text: string, isInline = false): string => {
    const formulas: string[] = [];
    const setAside = (display: boolean) => (whole: string, tex: string) =>
      `\ue000${formulas.push(math(display)(whole, tex)) - 1}\ue001`;
    const hidden = text.replace(/\$\$([^$]+)\$\$/g, setAside(true)).replace(/\$([^$]+)\$/g, setAside(false));
    const marked = hidden.replace(
      /\[([^\]]*)\]\((?:<(set|is)\b(.*?)>|(set|is))\)/g,
      (_, shown: string, kind?: string, given?: string, bare?: string) => {
        if ((kind ?? bare) === "is") {
          claims.push({ scene: current, expression: own(given), shown });
          return `<span>${shown}</span>`;
        }
        current = applied(base as Scene, own(given));
        return `<span role="button" tabindex="0" data-scene="${scenes.push(current) - 1}">${shown}</span>`;
      },
    );
    plain.push(marked.replace(/<span.*?<\/span>|\ue000\d+\ue001/gs, ""));
    const parsed = isInline ? new Marked().parseInline(marked.trim()) : new Marked().parse(marked);
    return String(parsed).replace(/\ue000(\d+)\ue001/g, (_, i: string) => formulas[Number(i)] ?? "");
  };
  const field = (block: string, name: string): string | undefined =>
    block.match(new RegExp(`^${name}:(.*)$`, "m"))?.[1];

  const screenOf = (section: string): Compiled["lesson"]["screens"][number] => {
    const [, title = "", sceneBlock, before = "", kind, block = "", after = ""] =
      section.match(
        /^(.*)\n\s*(?:```scene\n([^`]*)```)?(.*?[\s\S]*?)(?:```(predict|exercise)\n([^`]*)```([\s\S]*))?$/,
      ) ?? [];
    const scene = sceneOf(own(sceneBlock), base);
    [base, current, scenes] = [scene, scene, []];
    const screen = { titleHtml: markdown(title, true), scene, proseHtml: markdown(before), scenes };
    if (kind === "predict") {
      const answers = [...block.matchAll(/^([-+]) (.*)$/gm)];
      const [questionHtml, answersHtml] = [
        markdown(field(block, "ask") ?? "", true),
        answers.map(([, , answer]) => markdown(answer ?? "", true)),
      ];
      base = current = applied(scene, own(field(block, "show")));
      const right = answers.findIndex(([, sign]) => sign === "+");
      if (right < 0) throw new Error("A prediction needs a right answer, marked with +.");
      return { ...screen, prediction: { questionHtml, answersHtml, right, scene: base, afterHtml: markdown(after) } };
    }
    if (kind !== "exercise") return screen;
    const check = own(field(block, "check"));
    const hintHtml = markdown(field(block, "hint") ?? "", true);
    current = applied(scene, own(field(block, "solution")));
    claims.push(
      { scene, expression: `!(${check})`, shown: "unsolved at first" },
      { scene: current, expression: check, shown: "solved" },
    );
    return { ...screen, exercise: { check, hintHtml, doneHtml: markdown(field(block, "done") ?? "", true) } };
  };

  const [head = "", ...sections] = source.replaceAll("\r\n", "\n").split(/^## /m);
  const [, title = "", summary = ""] = head.match(/^\ufeff?# (.*)\n([\s\S]*)$/) ?? [];
  const sources = sections.pop()?.replace(/.*\n/, "") ?? "";
  if (!title || sections.length === 0)
    throw new Error("A lesson needs a # title, at least one ## screen, and a last ## section of sources.");
  const lesson = {
    id,
    titleHtml: markdown(title, true),
    summaryHtml: markdown(summary, true),
    screens: sections.map(screenOf),
  };
  if (inherited && inherited.length !== code.length)
    throw new Error("Its scenes, phrases and claims do not match the English lesson's in number.");
  return {
    lesson: { ...lesson, sourcesHtml: String(new Marked().parse(sources)) },
    claims,
    plain: plain.join("\n"),
    code,
  };
}

/** In the order of their file names. A lesson that has no translation is shown in English. */
export function compileCourse(language: string): Compiled[] {
  const path = (language: string, name: string): string => join(root, "lessons", language, name);
  const names = readdirSync(path("en", ""))
    .filter((name) => name.endsWith(".md"))
    .sort();
  return names.map((name) => {
    const compiled = (language: string, inherited?: string[]): Compiled => {
      try {
        return compile(name.replace(/^\d+-|\.md$/g, ""), readFileSync(path(language, name), "utf8"), inherited);
      } catch (thrown) {
        throw new Error(`lessons/${language}/${name}: ${(thrown as Error).message}`);
      }
    };
    const english = compiled("en");
    return language === "en" || !existsSync(path(language, name)) ? english : compiled(language, english.code);
  });
}

/** The course as JavaScript. Its checks are code, since a page may not evaluate text. */
export function courseSource(language: string): string {
  const json = JSON.stringify(compileCourse(language).map(({ lesson }) => lesson));
  return json.replace(/"check":("(?:[^"\\]|\\.)*")/g, (_, quoted: string) => `check:${functionOf(JSON.parse(quoted))}`);
}
