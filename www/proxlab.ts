/** Defines `<prox-lab>`. */

import { ProxLab } from "./element.ts";

export { ProxLab };

if (!customElements.get("prox-lab")) customElements.define("prox-lab", ProxLab);
