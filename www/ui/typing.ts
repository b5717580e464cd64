/** A box's value, which waits while the user types in it: a late frame must not write over their next entry. */

import { noChange } from "lit-html";
import { Directive, directive, type PropertyPart } from "lit-html/directive.js";

class UnlessTyping extends Directive {
  /** `undefined` until the box is listened to. */
  #isTyping: boolean | undefined;

  override update({ element }: PropertyPart, [value]: [string]): unknown {
    if (this.#isTyping === undefined) {
      this.#isTyping = false;
      for (const type of ["input", "change", "blur"])
        element.addEventListener(type, () => (this.#isTyping = type === "input"));
    }
    return this.#isTyping ? noChange : value;
  }

  render(value: string): unknown {
    return value;
  }
}

export const unlessTyping = directive(UnlessTyping);
