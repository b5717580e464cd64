/** Pieces that several parts of the page use. */

import { html, nothing, svg, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import type { Description, Outline } from "#wasm";
import type { Translate } from "../i18n/language.ts";
import type { Message, Source } from "../state/scene-store.ts";
import type { Session } from "../state/session.ts";
import { typeset } from "./typeset.ts";

/** What a part draws from. */
export interface Model {
  session: Session;
  /** The `<prox-lab>` itself. */
  host: HTMLElement;
  outline: Outline;
  /** The step on view. */
  now: Description;
  t: Translate;
}

export type Part = TemplateResult | typeof nothing;

export function typed(event: Event): string {
  return (event.target as HTMLInputElement).value;
}

const ICONS = {
  reset: "M4 3v10M13 3.5 6.5 8l6.5 4.5z",
  back: "M10.5 3 5 8l5.5 5",
  play: "M4.5 2.5 13.5 8l-9 5.5z",
  pause: "M5 3v10M11 3v10",
  forward: "M5.5 3 11 8l-5.5 5",
  end: "M12 3v10M3 3.5 9.5 8 3 12.5z",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  enlarge: "M9.5 2.5h4v4M13.5 2.5 9.3 6.7M6.5 13.5h-4v-4M2.5 13.5l4.2-4.2",
  undo: "M6 3 2.5 6.5 6 10M2.5 6.5H10a3.25 3.25 0 0 1 0 6.5H8",
  redo: "M10 3l3.5 3.5L10 10M13.5 6.5H6A3.25 3.25 0 0 0 6 13h2",
  restore: "M2.9 9.5A5.25 5.25 0 1 0 3.4 5.4M3 2.2v3.4h3.4",
  more: "M2.5 4h11M2.5 8h11M2.5 12h11",
  search: "M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9M10.3 10.3l3.5 3.5",
  close: "M3.5 3.5l9 9M12.5 3.5l-9 9",
  layers: "M8 2.5 14 6 8 9.5 2 6zM2.5 10 8 13.2 13.5 10",
  follow: "M8 1.5V4M8 12v2.5M1.5 8H4M12 8h2.5M8 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8",
};

export function icon(name: keyof typeof ICONS): TemplateResult {
  return html`<svg class=${name} viewBox="0 0 16 16" aria-hidden="true">${svg`<path d=${ICONS[name]} />`}</svg>`;
}

export function iconButton(
  name: keyof typeof ICONS,
  label: string,
  act: (event: Event) => void,
  disabled = false,
): TemplateResult {
  return html`<button class="icon" aria-label=${label} title=${label} aria-disabled=${disabled || nothing} @click=${act}>${icon(name)}</button>`;
}

export interface Choice {
  id: string;
  name: string;
  group?: string;
  disabled?: boolean;
  /** Greyed, though it can be chosen. */
  muted?: boolean;
}

export function menu(label: string, choices: Choice[], chosen: string, pick: (id: string) => void): TemplateResult {
  const options = (group: string | undefined): TemplateResult[] =>
    choices
      .filter((choice) => choice.group === group)
      .map(
        ({ id, name, disabled, muted }) =>
          html`<option value=${id} class=${muted ? "muted" : nothing} ?disabled=${disabled} .selected=${live(id === chosen)}>${name}</option>`,
      );
  const groups = [...new Set(choices.map((choice) => choice.group))];
  return html`<select aria-label=${label} @change=${(event: Event) => pick(typed(event))}>
    ${groups.map((group) => (group ? html`<optgroup label=${group}>${options(group)}</optgroup>` : options(group)))}
  </select>`;
}

export function tick(label: unknown, ticked: boolean, set: (ticked: boolean) => void, about = ""): TemplateResult {
  return html`<label class="tick" title=${about || nothing}><input type="checkbox" .checked=${live(ticked)}
    @change=${(event: Event) => set((event.target as HTMLInputElement).checked)} />${label}</label>`;
}

/** The message for input that came from `source`, if it was refused. */
export function refusal({ scene: { refusal }, t }: Session, source: Source): Part {
  return refusal?.source === source ? complaint(refusal, t) : nothing;
}

export function complaint(refusal: Message, t: Translate): TemplateResult {
  const { place } = refusal;
  const where =
    place &&
    html`<b>${t("Line {}, column {}", place.line, place.column)}${place.text && html`, ${t("at")} <code>${place.text}</code>`}.</b> `;
  return html`<p class="refusal" role="alert">${where}${refusal.html ? typeset(refusal.html) : refusal.message}</p>`;
}
