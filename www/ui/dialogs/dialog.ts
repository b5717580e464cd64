/** The frame that every dialog shares. */

import { html, nothing, type TemplateResult } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import { ref } from "lit-html/directives/ref.js";
import { beside } from "#source";
import type { Session } from "../../state/session.ts";
import { iconButton, menu, type Part, refusal } from "../common.ts";

function open(element: Element | undefined): void {
  // It is not in the page yet when the template hands it over.
  queueMicrotask(() => {
    if (!(element instanceof HTMLDialogElement) || !element.isConnected || element.open) return;
    element.showModal();
  });
}

export function close(event: Event): void {
  (event.target as Element).closest("dialog")?.close();
}

/** Says that a download was blocked, or may have been, and gives a way round. A sandbox may block a new tab too. */
function downloadNotice({ ui, wasm, t }: Session): Part {
  if (!ui.doubtfulDownload) return nothing;
  const link = wasm.lab.link();
  const cause =
    ui.doubtfulDownload === "blocked"
      ? t("The page around proxlab blocks downloads.")
      : t("If no file was saved, the page around proxlab blocks downloads.");
  const address = beside(link ? `index.html#${link}` : "index.html").href;
  return html`<p class="notice" role="alert">${cause} ${t("Open this address in a tab of its own, and save from there:")}
    <input type="text" readonly aria-label=${t("Address")} .value=${address} @focus=${selectAll} /></p>`;
}

export function selectAll(event: Event): void {
  (event.target as HTMLInputElement).select();
}

/** A dialog that is opened again before the next frame must still be a new one. */
let closings = 0;

export function dialog(session: Session, title: string, body: unknown): TemplateResult {
  const own = session.ui.dialog;
  const closed = (): void => {
    closings++;
    // The event comes a frame late, and by then another dialog may have been asked for.
    session.ui.update(session.ui.dialog === own ? { dialog: undefined } : {});
  };
  const element = html`<dialog class=${own ?? ""} aria-label=${title} ${ref(open)} @close=${closed}>
    <div class="heading"><h2>${title}</h2>${iconButton("close", session.t("Close"), close)}</div>
    ${body}${refusal(session, "dialog")}${downloadNotice(session)}
  </dialog>`;
  return html`${keyed(closings, element)}`;
}

/** A menu with its label before it. */
export function choice(
  label: string,
  options: [id: string, name: string][],
  chosen: string,
  pick: (id: string) => void,
): TemplateResult {
  return html`<span class="choice">${label} ${menu(
    label,
    options.map(([id, name]) => ({ id, name })),
    chosen,
    pick,
  )}</span>`;
}

/** What a dialog remembers for one element, and a way to change it. */
export function stateOf<State extends object>(
  all: WeakMap<Session, State>,
  session: Session,
  first: () => State,
): [State, (changes: Partial<State>) => void] {
  const state = all.get(session) ?? first();
  all.set(session, state);
  return [
    state,
    (changes) => {
      Object.assign(state, changes);
      session.ui.update();
    },
  ];
}
