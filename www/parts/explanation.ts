/** The tabs that explain a step: the pseudocode with its numbers, the promises, and the remaining options. */

import { html, nothing, type TemplateResult } from "lit";
import type { Control, PromiseCard } from "../types.ts";
import { type Model, typeset } from "./common.ts";
import { field, optionFields } from "./controls.ts";

const VERDICTS = { held: "held", broken: "broken", "not-yet": "not yet", void: "no claim" };
const START: Control = {
  name: "start",
  labelHtml: "Start",
  about: "The starting point. It can also be dragged.",
  prominent: false,
  range: null,
  log: false,
  flag: false,
  choices: [],
  free: true,
  example: "",
};

function steps({ outline, now }: Model): TemplateResult {
  const line = ([rule, numbers]: [string, string]): TemplateResult =>
    html`<li><span>${typeset(rule)}</span> <span class="numbers">${typeset(numbers)}</span></li>`;
  return html`<ol class="pseudocode">${now.linesHtml.map(line)}</ol><p class="credit">${outline.authors}</p>`;
}

function card(promise: PromiseCard): TemplateResult {
  const unmet = promise.hypotheses.filter(([, met]) => met === false).map(([text]) => text);
  const unknown = promise.hypotheses.filter(([, met]) => met === null).map(([text]) => text);
  const cause =
    unmet.length > 0
      ? html`It needs ${typeset(unmet.join("; and "))}: not so here.`
      : unknown.length > 0
        ? html`It needs ${typeset(unknown.join("; and "))}, which may not be so here.`
        : "Its hypotheses are met, so only rounding can have broken it.";
  return html`<li class=${promise.verdict}>
    <span class="verdict">${VERDICTS[promise.verdict]}</span>${typeset(promise.titleHtml)}
    <div>${typeset(promise.claimHtml)} <span class="numbers">${typeset(promise.numbersHtml)}</span></div>
    ${promise.verdict === "broken" || promise.verdict === "void" ? html`<p class="cause">${cause}</p>` : nothing}
  </li>`;
}

function promises({ now }: Model): TemplateResult {
  if (now.promises.length === 0) {
    return html`<p class="credit">${now.step === 0 ? "Take a step to see what theory says of it." : "Theory has no claim to check here."}</p>`;
  }
  const hypotheses = [...new Map(now.promises.flatMap((promise) => promise.hypotheses))].map(([text, met]) => {
    const [sign, word] = met === null ? ["?", "not checked"] : met ? ["✓", "met"] : ["✗", "not met"];
    return html`<li class=${met === false ? "unmet" : ""}><span role="img" aria-label=${word} title=${word}>${sign}</span>${typeset(text)}</li>`;
  });
  return html`<ul class="promises">${now.promises.map(card)}</ul>
    ${hypotheses.length > 0 ? html`<p class="credit">Hypotheses</p><ul class="hypotheses">${hypotheses}</ul>` : nothing}`;
}

function options(model: Model): TemplateResult {
  const start = model.now.start && field(model.session, START, model.now.start, (lab, value) => lab.setStart(value));
  return html`<div class="options">${start}${optionFields(model, false)}</div>`;
}

const TABS = { steps: ["This step", steps], promises: ["Promises", promises], options: ["Options", options] } as const;

export function explanation(model: Model): TemplateResult {
  const { session } = model;
  const tabs = (Object.keys(TABS) as (keyof typeof TABS)[]).map(
    (tab) =>
      html`<button aria-pressed=${tab === session.tab} @click=${() => session.show({ tab })}>${TABS[tab][0]}</button>`,
  );
  return html`<section class="explanation">
    <div class="tabs">${tabs}</div>
    <div class="tab" tabindex="0" role="group" aria-label=${TABS[session.tab][0]}>${TABS[session.tab][1](model)}</div>
  </section>`;
}
