/** The menu that switches the layers of the pictures, and chooses their level lines. */

import { html, noChange, nothing } from "lit-html";
import type { Layer } from "#wasm";
import { icon, type Model, menu, type Part, refusal, tick, typed } from "./common.ts";

export function layerNames(t: Model["t"]): Record<Layer, string> {
  return {
    title: t("Titles"),
    labels: t("Labels"),
    "level-values": t("Values of level lines"),
    shading: t("Shading"),
    stripes: t("Stripes where there is no value"),
    path: t("Path"),
    "inner-path": t("Inner path"),
    arrows: t("Arrows"),
    cursor: t("Step cursor"),
    solution: t("Solution"),
    checklist: t("Checklist"),
  };
}

function layerTicks({ session, outline, now, t }: Model, hasLevelLines: boolean): Part[] {
  const [isTyped, names] = [outline.text !== null, layerNames(t)];
  const layers: [Layer, boolean][] = [
    ["title", true],
    ["labels", true],
    ["level-values", hasLevelLines],
    ["shading", true],
    ["stripes", hasLevelLines],
    ["path", isTyped],
    ["inner-path", hasLevelLines],
    ["arrows", hasLevelLines],
    ["cursor", true],
    ["checklist", now.panels.some(({ id }) => id === "conditions")],
    ["solution", true],
  ];
  const show = (layer: Layer) => (isShown: boolean) => {
    const others = now.hidden.filter((other) => other !== layer && !now.alwaysHidden.includes(other));
    session.scene.setView({ hide: isShown ? others : [...others, layer] });
  };
  // What the host page hides is not the reader's to show.
  return layers
    .filter(([layer, applies]) => applies && !now.alwaysHidden.includes(layer))
    .map(([layer]) => tick(names[layer], !now.hidden.includes(layer), show(layer)));
}

function levelLines({ session, now, t }: Model): Part {
  const kinds = [
    { id: "auto", name: t("spread over the view") },
    { id: "round", name: t("at round values") },
    { id: "equal", name: t("equally spaced") },
  ];
  const isChosen = kinds.every(({ id }) => id !== now.levelLines);
  const set = (lines: string): boolean => session.scene.change("layers", (lab) => lab.setLevelLines(lines));
  const choices = isChosen ? [...kinds, { id: now.levelLines, name: t("at chosen values") }] : kinds;
  // Text that was refused stays in its box, to be mended.
  const isRefused = session.scene.refusal?.source === "layers";
  const values = isChosen ? now.levelLines : "";
  return html`<div class="level-lines">
    <b>${t("Level lines")}</b>${menu(t("Level lines"), choices, now.levelLines, set)}
    <input type="text" aria-label=${t("Chosen values")} placeholder=${t("or at 1, 2, 4, …")} spellcheck="false"
      .value=${isRefused ? noChange : values} @change=${(event: Event) => set(typed(event).trim() || "auto")} />
    ${refusal(session, "layers")}
  </div>`;
}

function close(event: Event): void {
  (event.currentTarget as HTMLDetailsElement).open = false;
}

function closeOnLeaving(event: FocusEvent): void {
  if (!(event.currentTarget as Element).contains(event.relatedTarget as Node | null)) close(event);
}

function closeOnEscape(event: KeyboardEvent): void {
  const details = event.currentTarget as HTMLDetailsElement;
  if (event.key !== "Escape" || !details.open) return;
  event.stopPropagation();
  details.querySelector("summary")?.focus();
  close(event);
}

export function layersMenu(model: Model): Part {
  const { session, outline, t } = model;
  if (session.ui.controls !== "full") return nothing;
  const hasLevelLines = outline.text !== null && outline.variables.length > 1;
  return html`<details class="layers" @focusout=${closeOnLeaving} @keydown=${closeOnEscape}>
    <summary aria-label=${t("Layers")} title=${t("Layers")}>${icon("layers")}</summary>
    <div role="group" aria-label=${t("Layers")} tabindex="-1">
      ${layerTicks(model, hasLevelLines)}${hasLevelLines ? levelLines(model) : nothing}
    </div>
  </details>`;
}
