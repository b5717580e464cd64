/** `proxlab-app.js`: the full app round the element of `index.html`. */

import { startApp } from "../app/app.ts";
import type { ProxLabElement } from "../types/api.ts";

void startApp(document.querySelector("prox-lab") as ProxLabElement, document.getElementById("learn") as HTMLElement);
