/** A short reference of the problem text. A press on an example inserts it into the editor. */

import { html, type TemplateResult } from "lit-html";
import type { Translate } from "../i18n/language.ts";

interface Topic {
  title: string;
  /** Examples that go on a line of their own. */
  lines?: string[];
  /** Examples that go into a formula, at the caret. */
  terms?: string[];
}

function topics(t: Translate): Topic[] {
  const define = t("let ");
  return [
    { title: t("Own names"), lines: [`${t("variables ")}${t("chairs, tables")}`, `x ${t("in")} R^3`] },
    { title: t("Sliders"), lines: [`${define}a = 1${t(" in [")}0, 2]`] },
    { title: t("Matrices"), lines: [`${define}A = [1 2; 3 4]`, `${define}b = [1; 1]`], terms: ["b'x", "x'Ax"] },
    { title: t("Norms"), terms: ["||Ax - b||^2", "||x||_1", "||x||_inf"] },
    { title: t("Sums"), terms: ["sum_{i=1}^3 (x_i - i)^2", "sum(x)", "prod(x)"] },
    { title: t("Constraints"), lines: ["Ax <= b", "0 <= x <= 1", "x_i >= 0, i = 1,...,3"] },
    {
      title: t("Functions"),
      lines: [`${define}f(t) = t^2 - 2t`],
      terms: ["max(x, y)", "(x - 1)_+", "huber(x)", "logsumexp(x)", t("(x^2 if x <= 1 else 2x - 1)")],
    },
  ];
}

/** Puts `example` into the editor, in place of the selection or on a new line after the caret's. */
export function insert(editor: HTMLTextAreaElement, example: string, ownLine: boolean): void {
  const { value, selectionStart, selectionEnd } = editor;
  if (ownLine) {
    // A caret that was never placed stands at 0, and the example then goes last.
    const lineEnd = selectionEnd === 0 ? -1 : value.indexOf("\n", selectionEnd);
    const at = lineEnd < 0 ? value.length : lineEnd;
    editor.setRangeText(/(^|\n)$/.test(value.slice(0, at)) ? example : `\n${example}`, at, at, "end");
  } else {
    const firstLineEnd = value.includes("\n") ? value.indexOf("\n") : value.length;
    const [start, end] = selectionEnd === 0 ? [firstLineEnd, firstLineEnd] : [selectionStart, selectionEnd];
    const followsTerm = start === end && /[\p{L}\p{N})\]|']$/u.test(value.slice(0, start));
    const followsKeyword = /^\s*\p{L}{3,}$/u.test(value.slice(0, start));
    editor.setRangeText(`${followsKeyword ? " " : followsTerm ? " + " : ""}${example}`, start, end, "end");
  }
  editor.focus();
}

export function syntaxReference(
  t: Translate,
  pick: (example: string, ownLine: boolean, event: Event) => void,
): TemplateResult {
  const button = (ownLine: boolean) => (example: string) =>
    html`<button title=${t("Insert")} @click=${(event: Event) => pick(example, ownLine, event)}><code>${example}</code></button>`;
  const topic = ({ title, lines = [], terms = [] }: Topic): TemplateResult =>
    html`<dt>${title}</dt><dd>${lines.map(button(true))}${terms.map(button(false))}</dd>`;
  return html`<details class="syntax">
    <summary>${t("Syntax")}</summary>
    <p class="note">${t("Type as in a book, or paste LaTeX, NumPy, CVXPY or MATLAB. Press an example to insert it.")}</p>
    <dl>${topics(t).map(topic)}</dl>
  </details>`;
}
