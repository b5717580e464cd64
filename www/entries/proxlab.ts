/** `proxlab.js` and `proxlab-classic.js`: defines `<prox-lab>`. */

import { ProxLab } from "../element/element.ts";

export { ProxLab };

if (!customElements.get("prox-lab")) customElements.define("prox-lab", ProxLab);
