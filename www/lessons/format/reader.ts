/** What is known at each point while a lesson is read from top to bottom. The readers of blocks work through it. */

import type { Translate } from "../../i18n/language.ts";
import type { ExpressionError } from "../expression/error.ts";
import { parseExpression } from "../expression/parse.ts";
import type { Claim, Code, Figure, Mistake } from "./lesson.ts";
import { type Link, renderMarkdown } from "./markdown.ts";
import type { Block, Passage } from "./sections.ts";
import { applied } from "./settings.ts";

/** FNV-1a, in at most seven characters. */
function hash(text: string): string {
  let sum = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) sum = Math.imul(sum ^ text.charCodeAt(i), 0x01000193);
  return (sum >>> 0).toString(36);
}

export class Reader {
  readonly t: Translate;
  readonly phrases: Figure[] = [];
  readonly claims: Claim[] = [];
  readonly mistakes: Mistake[] = [];
  readonly codes: Code[] = [];
  readonly plain: string[] = [];
  /** The figure that phrases and the next screen start from. There is none before the first scene. */
  base: Figure | undefined;
  /** The figure that a claim speaks of. */
  current: Figure | undefined;
  readonly #original: Code[] | undefined;
  #matchesOriginal = true;
  readonly #taskIds = new Set<string>();

  /** For a translation, `original` is the code of the lesson that it translates. */
  constructor(t: Translate, original?: Code[]) {
    this.t = t;
    this.#original = original;
  }

  mistake(line: number, message: string): void {
    this.mistakes.push({ line, message });
  }

  /** What `read` returns. If it throws, that is a mistake on `line`. */
  attempt<T>(line: number, read: () => T): T | undefined {
    try {
      return read();
    } catch (thrown) {
      return void this.mistake(line, (thrown as Error).message);
    }
  }

  /** A scene, settings or an expression. If a translation leaves it empty, it is the original's at the same place. */
  code(name: string, { text, line }: Passage): Passage {
    const inherited = text.trim() ? undefined : this.#original?.[this.codes.length];
    if (this.#original && !text.trim() && inherited?.name !== name) this.#mismatch(line);
    const code = inherited?.name === name ? inherited.text : text;
    this.codes.push({ name, text: code.trim() });
    return { text: code.trim() && code, line };
  }

  /** Call at the end, on the last `line`. */
  finish(line: number): void {
    if (this.#original && this.#original.length !== this.codes.length) this.#mismatch(line);
  }

  /** Only the first is reported, since all that follows it is out of place too. */
  #mismatch(line: number): void {
    const { t } = this;
    if (this.#matchesOriginal)
      this.mistake(line, t("By here, the translation has other scenes, phrases, claims or tasks than its original."));
    this.#matchesOriginal = false;
  }

  /** `figure` with the settings applied; or as it is, if they cannot be read. */
  applied(figure: Figure, settings: Passage): Figure {
    return this.attempt(settings.line, () => applied(figure, settings, this.t)) ?? figure;
  }

  /** Says whether it can be read. If not, that is a mistake. */
  isExpression({ text, line }: Passage): boolean {
    try {
      parseExpression(text);
      return true;
    } catch (thrown) {
      this.mistake(line, (thrown as ExpressionError).say(this.t));
      return false;
    }
  }

  /** An id for the task that `defining` and the problem on view define. */
  taskId(...defining: unknown[]): string {
    let id = hash(JSON.stringify([this.base?.scene.problem, defining]));
    while (this.#taskIds.has(id)) id = hash(id);
    this.#taskIds.add(id);
    return id;
  }

  /** Reports each line of the block that names a field other than these, or than `marks`. */
  expectFields(block: Block, own: string[]): void {
    const [{ t }, names] = [this, [...own, "marks"]];
    for (const { text, line } of block.lines) {
      const name = text.match(/^(\p{L}+):/u)?.[1];
      if (name && !names.includes(name))
        this.mistake(line, t("This block has no field “{}”. Its fields are {}.", name, names.join(", ")));
    }
  }

  inline(passage: Passage): string {
    return this.#markdown(passage, true);
  }

  prose(passage: Passage): string {
    return this.#markdown(passage, false);
  }

  #markdown(passage: Passage, isInline: boolean): string {
    const { t } = this;
    const rendered = this.attempt(passage.line, () =>
      renderMarkdown(passage, isInline, {
        link: (link) => this.#link(link),
        badFormula: (line, cause) => this.mistake(line, t("This formula cannot be typeset: {}", cause)),
      }),
    );
    this.plain.push(rendered?.plain ?? "");
    return rendered?.html ?? "";
  }

  #link({ kind, shown, code: given }: Link): string {
    const { t } = this;
    const code = this.code(kind, given);
    if (!this.base || !this.current) this.mistake(code.line, t("A phrase or a claim needs a scene before it."));
    else if (kind === "set") {
      this.current = this.applied(this.base, code);
      return ` role="button" tabindex="0" data-scene="${this.phrases.push(this.current) - 1}"`;
    } else if (!code.text) this.mistake(code.line, t("This claim has no expression."));
    else if (this.isExpression(code))
      this.claims.push({ line: code.line, scene: this.current.scene, expression: code.text.trim(), shown });
    return "";
  }
}
