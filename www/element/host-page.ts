/** What an element takes from the page round it, and what it tells that page. */

import { type Language, languageOf } from "../i18n/language.ts";

/** The nearest `lang`, or else the browser's. */
export function languageFor(element: Element): Language {
  return languageOf(element.closest("[lang]:not([lang=''])")?.getAttribute("lang") ?? navigator.language);
}

/** Marks by which the software of a course page knows to leave the element alone. It cannot see into the shadow root. */
export function markForHostPage(element: Element): void {
  // reveal.js would take a drag for a swipe to the next slide.
  element.setAttribute("data-prevent-swipe", "true");
  // JupyterLab hears each key before the element does, and would take typing for its shortcuts.
  element.setAttribute("data-lm-suppress-shortcuts", "true");
  // MathJax, in version 3 and in version 2, would typeset the problem's text.
  element.classList.add("mathjax_ignore", "tex2jax_ignore");
}
