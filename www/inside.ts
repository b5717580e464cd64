/** The way into an element for proxlab's own pages, which are bundled apart from it. It is no part of the API. */

import type { loadPart } from "./engine.ts";
import type { Session } from "./session.ts";

export const INSIDE: unique symbol = Symbol.for("proxlab.inside");

export interface Inside {
  session: Session;
  loadPart: typeof loadPart;
}

/** `undefined` if the element could not start. */
export async function insideOf(element: HTMLElementTagNameMap["prox-lab"]): Promise<Inside | undefined> {
  await customElements.whenDefined("prox-lab");
  await element.ready;
  return Reflect.get(element, INSIDE);
}
