/** Markdown with LaTeX, phrases and claims in it, as HTML. */

import { Marked } from "marked";
import temml from "temml";
import type { Passage } from "./sections.ts";

/** `[shown](<set code>)` or `[shown](<is code>)`. */
export interface Link {
  kind: "set" | "is";
  shown: string;
  code: Passage;
}

export interface MarkdownListener {
  /** Returns the attributes of the element that stands for it. */
  link(link: Link): string;
  badFormula(line: number, cause: string): void;
}

/**
 * `$5 and $6`, `$5 for each $x$` or `R$ 5`: a number follows, then no sign of LaTeX, and the next dollar opens something
 * instead of closing this one.
 */
const PRICE = /\$(?= ?\d[^$\\^]*(?:[\s(]\$[^\s.,;:)]|\$\d|\b(?:R|US)\$ ?\d))/;
/** Code, an escaped dollar and a price come first, since a dollar in those begins no formula. */
const CODE_OR_FORMULA = new RegExp(
  [/^(`{3,})[^`\n]*\n[\s\S]*?^\1|`[^`\n]+`|\\\$/, PRICE, /\$\$([^$]+)\$\$|\$([^$]+)\$/]
    .map(({ source }) => source)
    .join("|"),
  "gm",
);
const CODE_OR_LINK = /^(`{3,})[^`\n]*\n[\s\S]*?^\1|`[^`\n]+`|\[([^\][]*)\]\((?:<(set|is)\b([^\n]*?)>|(set|is))\)/gm;
/** Stands for a formula while Markdown is read. Its two ends are characters for private use. */
const PLACEHOLDER = /\ue000(\d+)\ue001/g;

/** A line may break beside a formula, and would then begin with its comma. */
const WITH_PUNCTUATION = /\(?\ue000(\d+)\ue001[,.;:?!)]+/g;

const marked = new Marked();

function lineEnds(text: string): number {
  return text.split("\n").length - 1;
}

/** Gives the line of each offset in `text`, which must be asked for in order. */
function lineFinder(text: string, first: number, restore = (part: string) => part): (offset: number) => number {
  let [line, from] = [first, 0];
  return (offset) => {
    line += lineEnds(restore(text.slice(from, offset)));
    from = offset;
    return line;
  };
}

/** A strict content policy forbids the attribute `style`, so the player applies `data-style` by script. */
function mathml(tex: string, displayMode: boolean): string {
  return temml.renderToString(tex, { displayMode, throwOnError: true }).replaceAll(' style="', ' data-style="');
}

/** `plain` is the text without its formulas, phrases and claims. */
export function renderMarkdown(
  { text, line }: Passage,
  isInline: boolean,
  listener: MarkdownListener,
): { html: string; plain: string } {
  const formulas: { source: string; html: string }[] = [];
  const restore = (part: string, form: "source" | "html" = "source"): string =>
    part.replace(PLACEHOLDER, (_, i: string) => formulas[Number(i)]?.[form] ?? "");

  const lineOfFormula = lineFinder(text, line);
  const setAside = (source: string, _fence: string, display: string, inline: string, offset: number): string => {
    if ((display ?? inline) === undefined) return source;
    try {
      return `\ue000${formulas.push({ source, html: mathml(display ?? inline, display !== undefined) }) - 1}\ue001`;
    } catch (thrown) {
      const [cause = ""] = (thrown as Error).message.split(" at position");
      listener.badFormula(lineOfFormula(offset), cause.trim());
      return source;
    }
  };
  const bare = text.replace(CODE_OR_FORMULA, setAside);

  const lineOfLink = lineFinder(bare, line, restore);
  type Match = [whole: string, fence: string, shown: string, kind: "set", code: string, empty: "is", offset: number];
  const linked = bare.replace(CODE_OR_LINK, (...match) => {
    const [whole, , shown, kind, code = "", empty, offset] = match as Match;
    if (shown === undefined) return whole;
    const passage = { text: restore(code), line: lineOfLink(offset) + lineEnds(restore(shown)) };
    return `<span${listener.link({ kind: kind ?? empty, shown: restore(shown), code: passage })}>${shown}</span>`;
  });

  const html = isInline ? marked.parseInline(linked.trim(), { async: false }) : marked.parse(linked, { async: false });
  const joined = html.replace(WITH_PUNCTUATION, (whole, i: string) =>
    formulas[Number(i)]?.source.startsWith("$$") ? whole : `<span class="unbroken">${whole}</span>`,
  );
  return { html: restore(joined, "html"), plain: bare.replace(CODE_OR_LINK, "").replace(PLACEHOLDER, "") };
}
