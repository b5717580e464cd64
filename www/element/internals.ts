/** The way into an element for the full app, which is bundled apart from it. It is no part of the API. */

import type { Session } from "../state/session.ts";
import type { ProxLabElement } from "../types/api.ts";

export const INTERNALS: unique symbol = Symbol.for("proxlab.internals");

export interface Internals {
  session: Session;
  /** Settles once the element speaks the language that it was last given. */
  languageLoaded(): Promise<void>;
}

/** `undefined` if the element could not start. */
export async function internalsOf(element: ProxLabElement): Promise<Internals | undefined> {
  await customElements.whenDefined("prox-lab");
  await element.ready;
  return Reflect.get(element, INTERNALS);
}
