/** The tabs that explain a step: the pseudocode with its numbers, the guarantees (labelled “Promises”), and the remaining options. */

import { html, nothing, type TemplateResult } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import type { GuaranteeCard } from "#wasm";
import type { Translate } from "../i18n/language.ts";
import type { Model } from "./common.ts";
import { comparison } from "./compare.ts";
import { field, optionFields } from "./controls.ts";
import { pathCards, pathName } from "./paths.ts";
import { typeset } from "./typeset.ts";

function steps({ outline, now }: Model): TemplateResult {
  const line = ([rule, numbers]: [string, string]): TemplateResult =>
    html`<li><span>${typeset(rule)}</span> <span class="numbers">${typeset(numbers)}</span></li>`;
  return html`<ol class="pseudocode">${now.linesHtml.map(line)}</ol><p class="credit">${outline.authors}</p>`;
}

/** `culprit` is what to say of a promise that is broken although its hypotheses are met. */
function card(promise: GuaranteeCard, t: Translate, culprit: string): TemplateResult {
  const verdicts = { held: t("held"), broken: t("broken"), "not-yet": t("not yet"), void: t("no claim") };
  const unmet = promise.hypotheses.filter(([, met]) => met === false).map(([text]) => text);
  const unknown = promise.hypotheses.filter(([, met]) => met === null).map(([text]) => text);
  const cause =
    unmet.length > 0
      ? typeset(t("It needs {}: not so here.", unmet.join("; ")))
      : unknown.length > 0
        ? typeset(t("It needs {}, which may not be so here.", unknown.join("; ")))
        : culprit;
  return html`<li class=${promise.verdict}>
    <span class="verdict">${verdicts[promise.verdict]}</span>${typeset(promise.titleHtml)}
    <div>${typeset(promise.claimHtml)} <span class="numbers">${typeset(promise.numbersHtml)}</span></div>
    ${promise.verdict === "broken" || promise.verdict === "void" ? html`<p class="cause">${cause}</p>` : nothing}
  </li>`;
}

/** Those that need only iterates, on each of the user's own paths. */
function promisesOnPaths(model: Model): TemplateResult[] {
  const { now, t } = model;
  const culprit = t("Its hypotheses are met, so a correct run of this method keeps it.");
  return pathCards(model)
    .filter(() => now.step > 0)
    .map((path) =>
      path.promises.length > 0
        ? html`<p class="credit">${pathName(path)}</p><ul class="promises">${path.promises.map((promise) => card(promise, t, culprit))}</ul>`
        : html`<p class="credit">${pathName(path)}: ${t("no promise here can be checked from the iterates alone.")}</p>`,
    );
}

function promises(model: Model): TemplateResult {
  const onPaths = promisesOnPaths(model);
  const heading = html`<p class="credit"><b>${model.t("The method's run")}</b></p>`;
  return html`${onPaths}${onPaths.length > 0 ? heading : nothing}${promisesOnRun(model)}`;
}

function promisesOnRun({ now, t }: Model): TemplateResult {
  if (now.promises.length === 0) {
    return html`<p class="credit">${now.step === 0 ? t("Take a step to see what theory says of it.") : t("Theory has no claim to check here.")}</p>`;
  }
  const hypotheses = [...new Map(now.promises.flatMap((promise) => promise.hypotheses))].map(([text, met]) => {
    const [sign, word] = met === null ? ["?", t("not checked")] : met ? ["✓", t("met")] : ["✗", t("not met")];
    return html`<li class=${met === false ? "unmet" : ""}><span role="img" aria-label=${word} title=${word}>${sign}</span>${typeset(text)}</li>`;
  });
  const culprit = t("Its hypotheses are met, so only rounding can have broken it.");
  return html`<ul class="promises">${now.promises.map((promise) => card(promise, t, culprit))}</ul>
    ${hypotheses.length > 0 ? html`<p class="credit">${t("Hypotheses")}</p><ul class="hypotheses">${hypotheses}</ul>` : nothing}`;
}

function options(model: Model): TemplateResult {
  const { session, now, t } = model;
  const about = t("The starting point. It can also be dragged.");
  const control = {
    name: "start",
    labelHtml: t("Start"),
    about,
    prominent: false,
    range: null,
    log: false,
    flag: false,
    choices: [],
    free: true,
    example: "",
  };
  const start = now.start && field(session, control, now.start, (lab, value) => lab.setStart(value));
  return html`<div class="options">${start}${optionFields(model, false)}</div>`;
}

export function explanation(model: Model): TemplateResult {
  const { session, t } = model;
  const all = {
    steps: [t("This step"), steps],
    promises: [t("Promises"), promises],
    options: [t("Options"), options],
    compare: [t("Compare"), comparison],
  } as const;
  const open = session.scene.tab;
  const tabs = (): TemplateResult[] =>
    (Object.keys(all) as (keyof typeof all)[]).map(
      (tab) =>
        html`<button aria-pressed=${tab === open} @click=${() => session.scene.setTab(tab)}>${all[tab][0]}</button>`,
    );
  return html`<section class="explanation">
    <div class="tabs">${guard([t, open], tabs)}</div>
    <div class="tab" tabindex="0" role="group" aria-label=${all[open][0]}>${all[open][1](model)}</div>
  </section>`;
}
