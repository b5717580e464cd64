/** A user's own iterates: a line for each path under the picture, and its card among the comparisons. */

import { html, nothing, type TemplateResult } from "lit-html";
import type { Description, PathCard } from "#wasm";
import { iconButton, type Model, type Part } from "./common.ts";
import { typeset } from "./typeset.ts";

/** Several parts show the cards, and they are asked for once for each rendering. */
const known = new WeakMap<Description, PathCard[]>();

export function pathCards({ session, now }: Model): PathCard[] {
  const cards = known.get(now) ?? session.wasm.lab.pathCards(session.scene.tab === "promises");
  known.set(now, cards);
  return cards;
}

export function pathName({ name, colour }: PathCard): TemplateResult {
  return html`<b class="path-name" .style=${`color: ${colour}`}>${name}</b>`;
}

function headline({ session, t }: Model, { differsAt, headlineHtml, agrees }: PathCard): TemplateResult {
  if (differsAt === null) return html`<b class=${agrees ? "good" : "other"}>${typeset(headlineHtml)}</b>`;
  return html`<button class="link" title=${t("Go to that step")} @click=${() => session.player.goTo(differsAt)}>${typeset(headlineHtml)}</button>`;
}

function bothPoints({ t }: Model, { pointsHtml: [theirs, ours] }: PathCard): Part {
  if (!theirs || !ours) return nothing;
  return html`<dl><dt>${t("yours")}</dt><dd>${typeset(theirs)}</dd><dt>${t("the method's")}</dt><dd>${typeset(ours)}</dd></dl>`;
}

/** For the status. Where the card stands beside the picture, the styles leave only the headline. */
export function pathLines(model: Model): TemplateResult[] {
  const hasCard = model.session.scene.tab === "compare";
  return pathCards(model).map(
    (card) =>
      html`<div class="path-line">${pathName(card)}: ${headline(model, card)}
        <span class=${hasCard ? "on-card" : ""}>${bothPoints(model, card)} ${typeset(card.diagnosisHtml)}</span></div>`,
  );
}

/** Where each path first differs, on the timeline. `share` is the place of a step, in per cent. */
export function pathFlags(model: Model, share: (step: number) => number): Part[] {
  return pathCards(model).map(({ name, colour, differsAt }) =>
    differsAt === null
      ? nothing
      : html`<span class="differs" title=${model.t("{} first differs here", name)} .style=${`left: ${share(differsAt)}%; color: ${colour}`}></span>`,
  );
}

export function pathComparisons(model: Model): TemplateResult[] {
  const { session, t } = model;
  const card = (path: PathCard, index: number): TemplateResult => {
    const remove = (): void => void session.scene.change("compare", (lab) => lab.removePath(path.name));
    const mends = path.mends.map(
      ([mend, label]) =>
        html`<button class="plain" @click=${() => session.scene.change("compare", (lab) => lab.mendPath(index, mend))}>${typeset(label)}</button>`,
    );
    return html`<section class="path-card" aria-label=${path.name}>
      <div class="path-heading"><span>${pathName(path)}: ${headline(model, path)}</span>${iconButton("close", t("Remove {}", path.name), remove)}</div>
      ${bothPoints(model, path)}
      ${path.diagnosisHtml ? html`<p>${typeset(path.diagnosisHtml)}</p>` : nothing}
      ${mends.length > 0 ? html`<div class="path-mends">${mends}</div>` : nothing}
      ${path.notesHtml.map((note) => html`<p class="note">${typeset(note)}</p>`)}
    </section>`;
  };
  return pathCards(model).map(card);
}

export function addPathButton({ session, outline, t }: Model): Part {
  if (outline.text === null) return nothing;
  const open = (): void => {
    session.ui.update({ table: { text: "", options: session.ui.table.options, holds: "iterates" } });
    session.openDialog("data");
  };
  return html`<button class="plain pin" aria-haspopup="dialog" @click=${open}>${t("Add your iterates…")}</button>`;
}
