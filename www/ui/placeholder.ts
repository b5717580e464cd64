/** What an element shows until it has started, or in its place if it cannot. */

import { html, type TemplateResult } from "lit-html";
import type { Translate } from "../i18n/language.ts";
import { BuildMismatchError, DownloadError } from "../wasm/download.ts";

export class OldBrowserError extends Error {}

/** `share` is how much of the wasm has arrived, from 0 to 1. */
export function loadingPlaceholder(share: number, t: Translate): TemplateResult {
  return html`<div class="lab waiting">
    <label class="loading">${t("Loading proxlab…")}<progress value=${share}></progress></label>
  </div>`;
}

export function startFailureMessage(failure: Error, t: Translate): string {
  if (typeof WebAssembly === "undefined") return t("This browser has no WebAssembly, which proxlab needs.");
  if (failure instanceof OldBrowserError)
    return t("This browser is too old for proxlab, which needs Safari 16.4 (iOS 16.4), Chrome 111 or Firefox 121.");
  if (failure instanceof DownloadError)
    return t("proxlab could not be downloaded. Check the connection, and reload the page. ({})", failure.message);
  if (failure instanceof BuildMismatchError)
    return t("proxlab has been updated, and this page has parts of two versions. Reload the page.");
  return t("proxlab could not start: {}", failure.message);
}

export function failurePlaceholder(message: string): TemplateResult {
  return html`<div class="lab waiting"><p role="alert">${message}</p></div>`;
}
