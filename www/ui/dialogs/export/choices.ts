/** The choices about a figure. They are those of `proxlab plot`. */

import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { type Model, menu, tick, typed } from "../../common.ts";
import { layerNames } from "../../layers.ts";
import { exportState, offeredViews, SEVERAL } from "./state.ts";

function toggled(ids: string[], id: string, isIn: boolean): string[] {
  return ids.filter((other) => other !== id).concat(isIn ? [id] : []);
}

export function choices(model: Model): TemplateResult {
  const { session, now, t } = model;
  const [state, set] = exportState(session);
  const offered = offeredViews(model);
  const entries = [["", t("all on show")], ...offered, [SEVERAL, t("several…")]].map(([id = "", name = ""]) => ({
    id,
    name,
  }));
  const pick = (view: string): void => set({ view, tickedViews: ["levels", ...now.panels.map(({ id }) => id)] });
  const viewTick = ([id, name]: [string, string]): TemplateResult =>
    tick(name, state.tickedViews.includes(id), (on) => set({ tickedViews: toggled(state.tickedViews, id, on) }));
  const box = (field: "width" | "levels", label: string, placeholder: string, suggestions: string[]): TemplateResult =>
    html`<label>${label}<input type="text" list="export-${field}" spellcheck="false" autocapitalize="off" placeholder=${placeholder}
      .value=${live(state[field])} @input=${(event: Event) => set({ [field]: typed(event) })} /></label>
      <datalist id="export-${field}">${suggestions.map((value) => html`<option value=${value}></option>`)}</datalist>`;
  // A layer that the scene hides stays hidden, so that an export cannot give an exercise away.
  const applies = (id: string): boolean =>
    id !== "checklist" || state.view === "conditions" || now.panels.some((panel) => panel.id === "conditions");
  const layers = Object.entries(layerNames(t)).filter(
    ([id]) => applies(id) && !now.hidden.some((hidden) => hidden === id),
  );
  return html`<div class="figure-fields">
      <label>${t("View")}${menu(t("View"), entries, state.view, pick)}</label>
      <label>${t("Step")}<input type="number" min="0" max=${now.last} placeholder=${session.scene.step}
        .value=${state.step} @input=${(event: Event) => set({ step: typed(event) })} /></label>
      ${state.view === SEVERAL ? html`<div class="ticks" role="group" aria-label=${t("Views")}>${offered.map(viewTick)}</div>` : nothing}
      ${box("width", t("Width on paper"), t("such as 7cm"), ["7cm", "8.5cm", "12cm", "16cm"])}
      ${box("levels", t("Levels"), t("such as 1, 2, 4"), ["auto", "round", "equal"])}
    </div>
    <div class="ticks">
      ${tick(t("Black line art"), state.mono, (mono) => set({ mono }))}
      ${tick(t("Dark background"), state.dark, (dark) => set({ dark }))}
    </div>
    <h3>${t("Layers")}</h3>
    <div class="ticks" role="group" aria-label=${t("Layers")}>
      ${layers.map(([id, name]) => tick(name, !state.hide.includes(id), (on) => set({ hide: toggled(state.hide, id, !on) })))}
    </div>`;
}
