/** The canvases, with the controls that belong to each. Rust paints them. */

import { html, noChange, nothing, type TemplateResult } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import { live } from "lit-html/directives/live.js";
import { ref } from "lit-html/directives/ref.js";
import type { Panel } from "#wasm";
import { fit, listen, zoomMiddle, zoomOnProbe } from "../canvas/pointer.ts";
import type { Session } from "../state/session.ts";
import { checklist } from "./checklist.ts";
import { icon, iconButton, type Model, menu, type Part, refusal, typed } from "./common.ts";
import { layersMenu } from "./layers.ts";
import { typeset } from "./typeset.ts";

/** The panel of the level sets, wherever they stand. The charts are numbered from 1. */
export const LEVEL_SETS = 0;

/** The large place, or one beside it. */
export type Place = "main" | "side";

const listening = new WeakSet<Element>();

/** A canvas listens for one panel, so another panel in the same place gets another canvas. */
function canvas(session: Session, panel: number, label: string): unknown {
  const attach = (element: Element | undefined): void => {
    if (element instanceof HTMLCanvasElement && !listening.has(element)) {
      listening.add(element);
      listen(session, element, panel);
    }
  };
  return keyed(
    panel,
    html`<canvas role="img" aria-label=${label} tabindex="0" data-panel=${panel} ${ref(attach)}></canvas>`,
  );
}

export function viewName({ now, t }: Model, panel: number): string {
  if (panel === LEVEL_SETS) return t("Main picture");
  return now.views.find(([id]) => id === now.panels[panel - 1]?.id)?.[1] ?? "";
}

function hasTitle({ now }: Model): boolean {
  return !now.hidden.includes("title");
}

/** With all the controls on show, the row of a hidden title stays for its buttons. */
function hasCaption(model: Model): boolean {
  return hasTitle(model) || model.session.ui.controls === "full";
}

/** The large figure has the menu of layers. Any other has the button that swaps it with the large one. */
function cornerButton(model: Model, panel: number, place: Place): Part {
  if (place === "main") return layersMenu(model);
  const { session, now, t } = model;
  const label = t("Enlarge: {}", viewName(model, panel));
  const enlarge = (event: PointerEvent): void => {
    session.scene.setMainView(panel === LEVEL_SETS ? undefined : now.panels[panel - 1]?.id);
    // A picture in focus takes a finger's swipes, which should go on scrolling the page.
    session.ui.update({ figure: 0, readOut: undefined, pictureTakesFocus: event.pointerType !== "touch" });
  };
  return html`<button class="icon enlarge" aria-label=${label} title=${label} @click=${enlarge}>${icon("enlarge")}</button>`;
}

function readOut({ ui: { readOut } }: Session): Part {
  if (!readOut) return nothing;
  // It stands on the side of the pointer that has more room.
  const [x, y] = readOut.at;
  const side = (at: number, whole: string): string => `clamp(-100% - 14px, (${whole} - ${at + 190}px) * 999, 14px)`;
  const style = `left: ${x}px; top: ${y}px; translate: ${side(x, "100cqw")} ${side(y, "100cqh")}`;
  return html`<div class="read-out" .style=${style}>${readOut.lines.map((line) => html`<div>${typeset(line)}</div>`)}</div>`;
}

function sliceMenus({ session, outline, now: { axes }, t }: Model): Part {
  if (!axes) return nothing;
  const choices = outline.variables.map((name, i) => ({ id: String(i), name }));
  const [across, up] = axes;
  const choose = (axes: [number, number]): void => session.scene.setView({ axes, window: null });
  return html`<span class="slice">${t("slice in")}
    ${menu(t("Variable across"), choices, String(across), (id) => choose([+id, +id === up ? across : up]))}
    ${menu(t("Variable upward"), choices, String(up), (id) => choose([+id === across ? up : across, +id]))}
  </span>`;
}

export function levelSets(model: Model, place: Place): TemplateResult {
  const { session, outline, now, t } = model;
  const isTyped = outline.text !== null;
  const shown = now.hasSubproblem ? now.levels : "objective";
  const choice = (levels: typeof shown, label: string, text: unknown): TemplateResult =>
    html`<button title=${label} aria-pressed=${levels === shown} @click=${() => session.scene.setView({ levels })}>${text}</button>`;
  const zoom = (factor: number) => (event: Event) => {
    const canvas = (event.target as Element).closest(".canvas");
    if (canvas instanceof HTMLElement) zoomMiddle(session, canvas, factor);
  };
  const follow = t("Follow the iterate");
  return html`<figure class="levels ${place === "main" ? "main" : "wide"}">
    <figcaption ?hidden=${!hasCaption(model)}>
      ${hasTitle(model) ? typeset(outline.titleHtml) : nothing}
      <span class="switch" ?hidden=${!isTyped || !hasTitle(model)}>
        ${now.hasSubproblem ? choice("subproblem", t("The subproblem"), typeset(outline.subproblemHtml)) : nothing}
        ${choice("objective", t("The objective"), typeset(outline.objectiveNameHtml))}
      </span>
      ${sliceMenus(model)}
      ${cornerButton(model, LEVEL_SETS, place)}
    </figcaption>
    <div class="canvas">
      ${canvas(session, LEVEL_SETS, t("The main picture, at step {}. The table gives its numbers.", now.step))}
      <div class="tools" ?hidden=${!outline.movable}>
        ${iconButton("plus", t("Zoom in"), zoom(2))}${iconButton("minus", t("Zoom out"), zoom(0.5))}
        ${iconButton("fit", t("Fit the path"), () => fit(session))}
        <button class="icon" aria-label=${follow} title=${follow} aria-pressed=${now.follow} ?hidden=${!isTyped}
          @click=${() => session.scene.setView({ follow: !now.follow, window: null })}>${icon("follow")}</button>
      </div>
      ${readOut(session)}
    </div>
  </figure>`;
}

function panelControls(session: Session, { controls }: Panel, slot: number): TemplateResult[] {
  return controls.map(({ label, choices, chosen, placeholder }, index) => {
    const set = (value: string): boolean =>
      session.scene.change("panel", (lab) => lab.setPanelControl(slot, index, value));
    if (choices.length === 0) {
      return html`<span class="extra typed"><input type="text" aria-label=${label} placeholder=${placeholder} .value=${session.scene.refusal ? noChange : live(chosen)}
        spellcheck="false" autocapitalize="off" @change=${(event: Event) => set(typed(event))} /></span>`;
    }
    const enter = (event: Event): void => {
      if (set(typed(event))) (event.target as HTMLInputElement).value = "";
    };
    const box = html`<input type="text" aria-label=${placeholder} placeholder=${placeholder} spellcheck="false" autocapitalize="off" @change=${enter} />`;
    const entries = choices.map(([id, name]) => ({ id, name }));
    return html`<span class="extra ${placeholder ? "typed" : ""}">${menu(label, entries, chosen, set)}${placeholder ? box : nothing}</span>`;
  });
}

/** The picture of the optimality conditions, with its checklist. */
function examined(model: Model, chart: Panel, panel: number): TemplateResult {
  const { session, t } = model;
  return html`<div class="examined"><div>
    <div class="canvas">
      ${canvas(session, panel, t("The conditions at a point. The arrow keys move it, and the checklist gives its numbers."))}
      <div class="tools">
        ${iconButton("plus", t("Zoom in"), () => zoomOnProbe(session, 2))}
        ${iconButton("minus", t("Zoom out"), () => zoomOnProbe(session, 0.5))}
        ${iconButton("fit", t("Fit the view"), () => fit(session))}
      </div>
    </div>
    ${chart.checklist ? checklist(model, chart.checklist) : nothing}
  </div></div>`;
}

export function chartFigure(model: Model, panel: number, place: Place): Part {
  const { session, now, t } = model;
  const slot = panel - 1;
  const chart = now.panels[slot];
  if (!chart) return nothing;
  const name = viewName(model, panel);
  const choices = now.views.map(([id, name]) => ({ id, name }));
  // Choosing the view that the other panel has swaps the two. The large place stays with its panel.
  const choose = (chosen: string): void => {
    const panels = now.panels.map(({ id }, i) => (i === slot ? chosen : id === chosen ? chart.id : id));
    const main = panels[now.panels.findIndex(({ id }) => id === now.main)] ?? null;
    session.scene.change("scene", (lab) => lab.setView(JSON.stringify({ panels, main })));
  };
  const title = session.wasm.onlyViews ? name : menu(t("Chart {}", panel), choices, chart.id, choose);
  const hasProbe = chart.id === "conditions";
  return html`<figure class="${place === "main" ? "main" : chart.wide ? "wide" : ""}${hasProbe ? " conditions" : ""}">
    <figcaption ?hidden=${!hasCaption(model)}>
      ${hasTitle(model) ? title : nothing}
      ${panelControls(session, chart, slot)}${cornerButton(model, panel, place)}
    </figcaption>
    ${chart.controls.length > 0 ? refusal(session, "panel") : nothing}
    ${hasProbe ? examined(model, chart, panel) : html`<div class="canvas">${canvas(session, panel, name)}</div>`}
  </figure>`;
}
