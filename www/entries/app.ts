/** `proxlab-app.js`: the full app round the element of `index.html`. */

import { startApp } from "../app/app.ts";
import type { ProxLabElement } from "../types/api.ts";

const lab = document.querySelector("prox-lab") as ProxLabElement;
const advice = document.getElementById("from-disk") as HTMLElement;

// From disk a browser loads neither modules nor the wasm. Only `standalone.html`, which keeps its source, has them inside.
if (location.protocol === "file:" && !("proxlabPage" in globalThis)) {
  lab.remove();
  advice.classList.add("shown");
  for (const link of advice.querySelectorAll("a")) link.href = `standalone.html${location.search}${location.hash}`;
} else {
  advice.remove();
  void startApp(lab, document.getElementById("learn") as HTMLElement);
}
