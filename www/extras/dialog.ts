/** The frame that every dialog shares. */

import { html, type TemplateResult } from "lit";
import { ref } from "lit/directives/ref.js";
import { iconButton } from "../parts/common.ts";
import type { Session } from "../session.ts";

function open(element: Element | undefined): void {
  // It is not in the page yet when the template hands it over.
  if (element instanceof HTMLDialogElement)
    queueMicrotask(() => element.isConnected && !element.open && element.showModal());
}

export function close(event: Event): void {
  (event.target as Element).closest("dialog")?.close();
}

export function dialog(session: Session, title: string, body: unknown): TemplateResult {
  return html`<dialog aria-label=${title} ${ref(open)} @close=${() => session.show({ dialog: undefined })}>
    <div class="heading"><h2>${title}</h2>${iconButton("close", "Close", close)}</div>
    ${body}
  </dialog>`;
}
