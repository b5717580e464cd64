/** Puts the markup that Rust writes into the page. */

import { html, noChange, type TemplateResult } from "lit-html";
import { Directive, directive, type ElementPart } from "lit-html/directive.js";

/** During a drag only the numbers change. Rewriting their text costs a fraction of parsing and styling all anew. */
class Markup extends Directive {
  /** Texts and tags by turns. */
  #parts: string[] = [];
  #markup = "";
  #nodes: Text[] | undefined;

  override update({ element }: ElementPart, [markup]: [string]): unknown {
    if (markup === this.#markup) return noChange;
    const [old, parts] = [this.#parts, markup.split(/(<[^>]*>)/)];
    [this.#markup, this.#parts] = [markup, parts];
    const fits = (part: string, i: number): boolean =>
      part === old[i] || (i % 2 === 0 && !!part && !!old[i] && !part.includes("&"));
    if (parts.length !== old.length || !parts.every(fits)) {
      this.#nodes = undefined;
      element.innerHTML = markup;
      return noChange;
    }
    this.#nodes ??= textsOf(element);
    for (let i = 0, node = 0; i < parts.length; i += 2) {
      if (parts[i] !== old[i]) (this.#nodes[node] as Text).data = parts[i] as string;
      if (parts[i]) node++;
    }
    return noChange;
  }

  render(_markup: string): unknown {
    return noChange;
  }
}

function textsOf(node: Node): Text[] {
  return node instanceof Text ? [node] : [...node.childNodes].flatMap(textsOf);
}

const markupOf = directive(Markup);

/** Only for the `Html` fields that Rust writes, in which users' text is already escaped. */
export function typeset(markup = ""): TemplateResult {
  return html`<span ${markupOf(markup)}></span>`;
}
