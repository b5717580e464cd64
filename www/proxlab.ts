/** Defines `<prox-lab>`. */

import { ProxLab } from "./element.ts";

export type { Refusal, Scene, Step, Trace } from "./types.ts";
export { ProxLab };

if (!customElements.get("prox-lab")) customElements.define("prox-lab", ProxLab);

declare global {
  interface HTMLElementTagNameMap {
    "prox-lab": ProxLab;
  }
}
