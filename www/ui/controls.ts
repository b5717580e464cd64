/** Controls for a method's options. They are built from what the method says of itself. */

import { html, nothing, type TemplateResult } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { live } from "lit-html/directives/live.js";
import type { Control, Lab } from "#wasm";
import type { Session } from "../state/session.ts";
import { type Model, menu, type Part, refusal, tick, typed } from "./common.ts";
import { methodMenu } from "./method-menu.ts";
import { typeset } from "./typeset.ts";
import { unlessTyping } from "./typing.ts";

/** The entry of a menu that stands for text typed beside it. */
const OWN = "own";

/** A letter, or the name of a Greek one. Any language can read it out. */
const LETTER = /^(.|alpha|beta|gamma|delta|epsilon|eta|theta|kappa|lambda|mu|nu|rho|sigma|tau|omega)\d*$/u;

/** A label in words names its control. One with symbols is better read out by the option's own name, which is English. */
function nameOf({ name, labelHtml }: Control, { language }: Session): string {
  if (!labelHtml.includes("<")) return labelHtml;
  return language === "en" || LETTER.test(name) ? name : labelHtml.replace(/<[^>]*>/g, "").normalize("NFKC");
}

/** How many characters the longest value that a slider gives has. Its box has room for that, and so holds still in a drag. */
function longestValue({ range, log }: Control): number {
  if (!range) return 0;
  const [low, high] = range;
  const decimals = Math.max(0, -Math.floor(Math.log10((high - low) / 50)));
  const written = (end: number): string => (log ? String(Number((1.11 * end).toPrecision(3))) : end.toFixed(decimals));
  return Math.max(written(low).length, written(high).length);
}

function slider(session: Session, control: Control, value: string, set: (value: string) => void): Part {
  if (!control.range) return nothing;
  const position = (v: number): number => (control.log ? Math.log10(v) : v);
  const [low, high] = [position(control.range[0]), position(control.range[1])];
  const step = control.log ? 0.02 : 10 ** Math.floor(Math.log10((high - low) / 50));
  const move = (event: Event): void => {
    const at = Number(typed(event));
    set(String(control.log ? Number((10 ** at).toPrecision(3)) : at));
  };
  // The browser puts the thumb on a notch, and is slow to be told of the notch that it is on already.
  const notch = Number((low + step * Math.round((position(Number.parseFloat(value)) - low) / step)).toPrecision(15));
  return html`<input
    type="range" aria-label=${nameOf(control, session)} aria-valuetext=${value} min=${low} max=${high} step=${step}
    .value=${live(String(notch))}
    @input=${move}
    @pointerdown=${() => session.scene.setDragging(true)}
    @pointerup=${() => session.scene.setDragging(false)}
    @pointercancel=${() => session.scene.setDragging(false)}
  />`;
}

/** A label with a slider, a menu or a box to type in, as the control needs. */
export function field(
  session: Session,
  control: Control,
  value: string,
  apply: (lab: Lab, value: string) => void,
  nowHtml?: string,
  inTheBooks?: string,
): TemplateResult {
  const source = `option ${control.name}` as const;
  const set = (value: string): void => {
    session.ui.lastOption = control.name;
    session.scene.change(source, (lab) => apply(lab, value));
  };
  if (control.flag) return tick(typeset(control.labelHtml), value === "1", (on) => set(on ? "1" : "0"), control.about);
  // A list needs the whole row, and no slider can show it.
  const ranged = control.range !== null && !value.includes(",");
  const { t } = session;
  const listed = control.choices.some(([id]) => id === value);
  const choices = [
    ...control.choices.map(([id, name]) => ({ id, name })),
    ...(control.free ? [{ id: OWN, name: t("your own…") }] : []),
  ];
  const pick = (id: string): void => set(id === OWN ? control.example : id);
  const widthFor = (text: string): string => `--characters: ${Math.max(text.length, longestValue(control))}`;
  const widen = (event: Event): void => {
    (event.target as HTMLElement).style.cssText = widthFor(typed(event));
  };
  const box = html`<input
    .style=${widthFor(value)} @input=${widen}
    type="text" aria-label=${t("{}, typed", nameOf(control, session))} aria-invalid=${session.scene.refusal?.source === source}
    spellcheck="false" autocapitalize="off" .value=${unlessTyping(value)} @change=${(event: Event) => set(typed(event))}
  />`;
  const hint = html`<span class="hint"><span class="about">${control.about.replace(/\.$/, "")}</span><span class="now">${typeset(nowHtml)}</span></span>`;
  return html`<div class="field ${ranged ? "ranged" : ""}" data-option=${control.name} title=${inTheBooks ? `${control.about}\n${inTheBooks}` : control.about}>
      <span class="label">${typeset(control.labelHtml)}</span>
      ${control.choices.length > 0 ? menu(nameOf(control, session), choices, listed ? value : OWN, pick) : nothing}
      ${ranged ? slider(session, control, value, set) : nothing}${control.free && !listed ? box : nothing}
      ${control.prominent && control.range ? hint : nothing}
      ${inTheBooks ? html`<span class="hint books"><span class="about">${inTheBooks}</span></span>` : nothing}
    </div>${refusal(session, source)}`;
}

/** The options that are `prominent`, or the others; or those that `names` lists. */
export function optionFields({ session, outline, now }: Model, prominent: boolean, names?: string[]): unknown[] {
  return outline.options
    .filter((option) => (names ? names.includes(option.name) : option.prominent === prominent))
    .map((option) => {
      const apply = (lab: Lab, value: string): void => lab.setOption(option.name, JSON.stringify(value));
      const [value, nowHtml] = [now.options[option.name] ?? "", now.nowHtml[option.name]];
      const inTheBooks = now.inTheBooks[option.name];
      // What was entered may differ from the value that it stands for, so that field is always written again.
      const shown = [
        option,
        value,
        nowHtml,
        inTheBooks,
        session.scene.refusal,
        session.ui.lastOption === option.name && {},
      ];
      return guard(shown, () => field(session, option, value, apply, nowHtml, inTheBooks));
    });
}

export function mainControls(model: Model): TemplateResult {
  const { session, outline } = model;
  const method = (): TemplateResult => html`${methodMenu(model)}
    <div aria-live="polite">${outline.retypingNotesHtml.map((note) => html`<p class="notice">${typeset(note)}</p>`)}</div>`;
  return html`<section class="controls">
    <div class="method">${guard([outline, session.scene.refusal, session.ui.methodQuery], method)}</div>
    ${refusal(session, "option method")}${optionFields(model, true)}
  </section>`;
}
