/** Moving through the steps, and how the run ended. */

import { html, nothing, type TemplateResult } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { live } from "lit-html/directives/live.js";
import type { Session } from "../state/session.ts";
import { icon, iconButton, type Model, typed } from "./common.ts";
import { pathFlags, pathLines } from "./paths.ts";
import { typeset } from "./typeset.ts";

function transport(session: Session): TemplateResult {
  const { player, t } = session;
  return html`<div class="transport">
    ${iconButton("reset", t("Reset to the start"), () => session.player.goTo(0))}
    ${iconButton("back", t("Back one step"), () => session.player.goBy(-1))}
    <button class="play" @click=${() => player.toggle()}>
      ${icon(player.playing ? "pause" : "play")}${player.playing ? t("Pause") : t("Play")}
    </button>
    ${iconButton("forward", t("Step forward"), () => session.player.goBy(1))}
    ${iconButton("end", t("Go to the last step"), () => session.player.goToEnd())}
  </div>`;
}

export function timeline(model: Model): TemplateResult {
  const { session, now, t } = model;
  const share = (step: number): number => (100 * Math.max(0, Math.min(now.last, step))) / Math.max(1, now.last);
  const stretches = now.infeasible.map(([first, last]) => {
    const style = `left: ${share(first - 0.5)}%; right: ${100 - share(last + 0.5)}%`;
    return html`<span class="outside" title=${t("infeasible iterates")} .style=${style}></span>`;
  });
  const flags = now.milestones.map(([step, text], i) => {
    const flipped = share(step) > 55;
    const offset = flipped ? 100 - share(step) : share(step);
    const style = `${flipped ? "right" : "left"}: ${offset}%; max-width: ${100 - offset}%`;
    // Only the last is written out, so that no two overlap.
    const words = i === now.milestones.length - 1 ? typeset(text) : nothing;
    return html`<span class="flag ${flipped ? "flipped" : ""}" .style=${style}>${words}</span>`;
  });
  const toggleTable = (): void => {
    session.scene.setView({ table: !session.scene.showsTable });
    session.ui.update({ figure: undefined });
  };
  return html`<div class="timeline">
    ${guard([t, session.player.playing], () => transport(session))}
    <div class="track">
      <div class="marks">${stretches}${flags}${pathFlags(model, share)}</div>
      <input type="range" aria-label=${t("Step")} min="0" max=${now.last} .value=${live(String(now.step))}
        @input=${(event: Event) => session.player.goTo(Number(typed(event)))} />
    </div>
    <span class="count">${t("step")} <b>${now.step}</b> ${t("of")} ${now.last}</span>
    <button class="plain" aria-pressed=${session.scene.showsTable} @click=${toggleTable}>${t("Table")}</button>
  </div>`;
}

export function status(model: Model): TemplateResult {
  const { session, now, t } = model;
  const progress =
    (): TemplateResult => html`<progress aria-label=${t("Solving")} value=${now.progress || 0}></progress>
    <button class="link" @click=${() => session.scene.setStopped(!session.scene.isStopped)}>${session.scene.isStopped ? t("Go on") : t("Stop")}</button>`;
  return html`<div class="status" tabindex="0" role="group" aria-label=${t("How the run ended")}>
    ${pathLines(model)}
    <p role="status" aria-busy=${(!now.status && !session.scene.isStopped) || session.scene.isDragging}><b class=${now.status === "converged" ? "good" : now.status ? "other" : ""}>${session.scene.isStopped && !now.status ? t("Stopped at step {}.", now.last) : now.headline}</b>
      ${now.status ? typeset(now.messageHtml) : progress()}</p>
    ${now.stepNotesHtml.map((note) => html`<p class="note">${t("Step")} ${now.step}: ${typeset(note)}</p>`)}
  </div>`;
}
