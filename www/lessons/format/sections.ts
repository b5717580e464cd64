/** Cuts a lesson into sections at its `##` headings, and each section into prose and fenced blocks. */

/** A stretch of the source, and the line on which it begins. */
export interface Passage {
  text: string;
  line: number;
}

/** A fenced block. Its `line` is that of the opening fence. */
export class Block {
  readonly kind: string;
  readonly line: number;
  readonly lines: Passage[] = [];
  isClosed = false;

  constructor(kind: string, line: number) {
    this.kind = kind;
    this.line = line;
  }

  get body(): Passage {
    return { text: this.lines.map(({ text }) => text).join("\n"), line: this.line + 1 };
  }

  /** What follows `name:`, with any indented lines after it. It is empty if the block has no such line. */
  field(name: string): Passage {
    const at = this.lines.findIndex(({ text }) => text.startsWith(`${name}:`));
    const first = this.lines[at];
    if (!first) return { text: "", line: this.line };
    let text = first.text.slice(name.length + 1);
    for (const next of this.lines.slice(at + 1)) {
      if (!/^\s+\S/.test(next.text)) break;
      text += `\n${next.text.trim()}`;
    }
    return { text, line: first.line };
  }
}

export interface Section {
  title: Passage;
  parts: (Passage | Block)[];
}

/** The first section is what stands before any heading. Only blocks of these `kinds` are taken out of the prose. */
export function sectionsOf(source: string, kinds: string[]): [Section, ...Section[]] {
  let section: Section = { title: { text: "", line: 1 }, parts: [] };
  const sections: [Section, ...Section[]] = [section];
  /** The fence that is open, and its block unless it holds ordinary code. */
  let open: { fence: string; block?: Block } | undefined;
  const addProse = (passage: Passage): void => {
    const last = section.parts.at(-1);
    if (last && !(last instanceof Block)) last.text += `\n${passage.text}`;
    else section.parts.push(passage);
  };

  for (const [i, text] of source.split(/\r\n?|\n/).entries()) {
    const line = i + 1;
    const [, fence, info = ""] = text.match(/^\s*(`{3,}|~{3,})([^`]*)$/) ?? [];
    const kind = info.trim();
    const isHeading = text.startsWith("## ");
    // A block whose fence was never closed does not swallow the rest of the lesson.
    if (open?.block && (isHeading || kinds.includes(kind))) open = undefined;
    if (open) {
      const closes = !kind && fence?.startsWith(open.fence) === true;
      if (!open.block) addProse({ text, line });
      else if (closes) open.block.isClosed = true;
      else open.block.lines.push({ text, line });
      if (closes) open = undefined;
    } else if (isHeading) {
      section = { title: { text: text.slice(3), line }, parts: [] };
      sections.push(section);
    } else if (fence && kinds.includes(kind)) {
      const block = new Block(kind, line);
      section.parts.push(block);
      open = { fence, block };
    } else {
      addProse({ text, line });
      if (fence) open = { fence };
    }
  }
  return sections;
}
