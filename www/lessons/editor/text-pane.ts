/**
 * The box for the Markdown, with line numbers and marks on the lines that have mistakes. It is a plain `textarea`, so
 * undo, spelling and screen readers work as usual. It lies over an unseen copy of its text, whose lines wrap alike.
 */

import { html, render } from "lit-html";

/** Replaces the lines from `from` up to but without `to`, counted from 1. */
export interface LineEdit {
  from: number;
  to: number;
  text: string;
}

/** Lines past these get no number, so that a wrong file does not stall the page. */
const MOST_NUMBERED = 5000;

export class TextPane {
  readonly element = Object.assign(document.createElement("div"), { className: "text" });
  readonly box = Object.assign(document.createElement("textarea"), { spellcheck: false, autocapitalize: "off" });
  #marked = new Set<number>();

  constructor(listener: { edited(): void; moved(): void }) {
    this.box.addEventListener("input", () => {
      this.#render();
      listener.edited();
    });
    for (const type of ["click", "keyup"]) this.box.addEventListener(type, listener.moved);
  }

  get text(): string {
    return this.box.value;
  }

  /** The line that the caret is on. */
  get line(): number {
    return this.text.slice(0, this.box.selectionStart).split("\n").length;
  }

  /** It tells the listener nothing, and cannot be undone. */
  setText(text: string, caret = 0): void {
    this.box.value = text;
    this.box.setSelectionRange(caret, caret);
    this.#render();
  }

  mark(lines: number[]): void {
    this.#marked = new Set(lines);
    this.#render();
  }

  moveCaret(line: number): void {
    this.box.setSelectionRange(this.#offsetOf(line), this.#offsetOf(line));
    this.reveal(line);
  }

  goTo(line: number): void {
    this.box.focus({ preventScroll: true });
    this.moveCaret(line);
  }

  reveal(line: number): void {
    const row = this.element.querySelectorAll<HTMLElement>(".line")[line - 1];
    if (row) this.element.scrollTop = row.offsetTop - this.element.clientHeight / 3;
  }

  apply({ from, to, text }: LineEdit): void {
    const [start, end] = [this.#offsetOf(from), this.#offsetOf(to)];
    const inserted = start > 0 && this.text[start - 1] !== "\n" ? `\n${text}` : text;
    this.box.focus({ preventScroll: true });
    this.box.setSelectionRange(start, end);
    // Only this old command leaves an edit that Ctrl+Z takes back.
    if (!this.box.matches(":focus") || !document.execCommand("insertText", false, inserted)) {
      this.box.setRangeText(inserted);
      this.box.dispatchEvent(new Event("input"));
    }
    this.goTo(from + 1);
  }

  #offsetOf(line: number): number {
    const before = this.text.split("\n", line - 1);
    return Math.min(
      this.text.length,
      before.reduce((sum, text) => sum + text.length + 1, 0),
    );
  }

  #render(): void {
    const lines = this.text.split("\n");
    if (lines.length > MOST_NUMBERED) lines.push(lines.splice(MOST_NUMBERED).join("\n"));
    let isInBlock = false;
    const row = (text: string, i: number): unknown => {
      const isFence = text.startsWith("```");
      const kind = isFence || isInBlock ? "code" : /^##? /.test(text) ? "heading" : "";
      if (isFence) isInBlock = text.trim() !== "```" || !isInBlock;
      return html`<div class="line ${kind} ${this.#marked.has(i + 1) ? "faulty" : ""}">${text || " "}</div>`;
    };
    render(
      html`<div class="sheet"><div class="lines" aria-hidden="true">${lines.map(row)}</div>${this.box}</div>`,
      this.element,
    );
  }
}
