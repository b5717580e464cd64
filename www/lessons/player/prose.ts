/** Puts a lesson's HTML into the page. A lesson may come from anyone, so all of it passes through here. */

import DOMPurify from "dompurify";
import { html, type TemplateResult } from "lit-html";
import { guard } from "lit-html/directives/guard.js";

/** Text, pictures and mathematics. Nothing runs, takes input or styles the rest of the page. */
const ALLOWED = {
  USE_PROFILES: { html: true, mathMl: true, svg: true },
  FORBID_TAGS: ["style", "form", "input", "button", "select", "textarea", "dialog", "template", "slot"],
  FORBID_ATTR: ["autoplay", "popover"],
  RETURN_DOM_FRAGMENT: true as const,
};

/** The properties that a `style` attribute may set. None can load a file or lift an element out of the text. */
const STYLES =
  /^(color|background-color|font-|text-|vertical-align|white-space|math-|padding|margin|float|(max-)?width|height|border-(?!image))/;

/** A strict content policy forbids the attribute, but not a script that sets each property. */
function applyStyle(element: HTMLElement): void {
  const wanted = document.createElement("span").style;
  wanted.cssText = element.getAttribute("style") ?? element.getAttribute("data-style") ?? "";
  element.removeAttribute("style");
  element.removeAttribute("data-style");
  for (const name of wanted) if (STYLES.test(name)) element.style?.setProperty(name, wanted.getPropertyValue(name));
}

/** An address in a lesson is taken from the lesson's own file, `base`. Links open apart, and leave the lesson open. */
function resolveAddresses(fragment: DocumentFragment, base: string): void {
  for (const name of ["src", "href"]) {
    for (const element of fragment.querySelectorAll(`[${name}]:not([${name}^="#"])`)) {
      try {
        element.setAttribute(name, new URL(element.getAttribute(name) ?? "", base).href);
      } catch {
        element.removeAttribute(name);
      }
      if (element instanceof HTMLAnchorElement)
        Object.assign(element, { target: "_blank", rel: "noopener noreferrer" });
    }
  }
}

export function sanitised(markup: string, base = document.baseURI): DocumentFragment {
  const fragment = DOMPurify.sanitize(markup, ALLOWED) ?? new DocumentFragment();
  for (const element of fragment.querySelectorAll<HTMLElement>("[style], [data-style]")) applyStyle(element);
  resolveAddresses(fragment, base);
  return fragment;
}

export function inline(markup: string, base?: string): TemplateResult {
  return html`<span>${guard([markup, base], () => sanitised(markup, base))}</span>`;
}

export function prose(markup: string, base?: string): TemplateResult {
  return html`<div class="prose">${guard([markup, base], () => sanitised(markup, base))}</div>`;
}
