/** The canvases, with the controls that belong to each. Rust paints them. */

import { html, nothing, type TemplateResult } from "lit-html";
import { ref } from "lit-html/directives/ref.js";
import type { Panel } from "#wasm";
import { fit, listen, zoomMiddle } from "../canvas/pointer.ts";
import type { Session } from "../state/session.ts";
import { icon, iconButton, type Model, menu, type Part, refusal, typed } from "./common.ts";
import { typeset } from "./typeset.ts";

const listening = new WeakSet<Element>();

function canvas(session: Session, panel: number, label: string): TemplateResult {
  const attach = (element: Element | undefined): void => {
    if (element instanceof HTMLCanvasElement && !listening.has(element)) {
      listening.add(element);
      listen(session, element, panel);
    }
  };
  return html`<canvas role="img" aria-label=${label} tabindex="0" data-panel=${panel} ${ref(attach)}></canvas>`;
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

export function levelSets(model: Model): TemplateResult {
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
  return html`<figure class="main">
    <figcaption>
      ${typeset(outline.titleHtml)}
      <span class="switch" ?hidden=${!isTyped}>
        ${now.hasSubproblem ? choice("subproblem", t("The subproblem"), typeset(outline.subproblemHtml)) : nothing}
        ${choice("objective", t("The objective"), typeset(outline.objectiveNameHtml))}
      </span>
      ${sliceMenus(model)}
    </figcaption>
    <div class="canvas">
      ${canvas(session, 0, t("The main picture, at step {}. The table gives its numbers.", now.step))}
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
    const enter = (event: Event): void => {
      if (set(typed(event))) (event.target as HTMLInputElement).value = "";
    };
    const box = html`<input type="text" aria-label=${placeholder} placeholder=${placeholder} spellcheck="false" autocapitalize="off" @change=${enter} />`;
    const entries = choices.map(([id, name]) => ({ id, name }));
    return html`<span class="extra ${placeholder ? "typed" : ""}">${menu(label, entries, chosen, set)}${placeholder ? box : nothing}</span>`;
  });
}

export function charts({ session, now, t }: Model): TemplateResult {
  const choices = now.views.map(([id, name]) => ({ id, name }));
  const chart = (panel: Panel, slot: number): TemplateResult => {
    const name = choices.find(({ id }) => id === panel.id)?.name ?? "";
    // Choosing the view that the other panel has swaps the two.
    const choose = (chosen: string): void =>
      session.scene.setView({
        panels: now.panels.map(({ id }, i) => (i === slot ? chosen : id === chosen ? panel.id : id)),
      });
    return html`<figure class=${panel.wide ? "wide" : ""}>
      <figcaption>${session.wasm.onlyViews ? name : menu(t("Chart {}", slot + 1), choices, panel.id, choose)}${panelControls(session, panel, slot)}</figcaption>
      ${panel.controls.length > 0 ? refusal(session, "panel") : nothing}
      <div class="canvas">${canvas(session, slot + 1, name)}</div>
    </figure>`;
  };
  return html`<div class="charts">${now.panels.map(chart)}</div>`;
}
