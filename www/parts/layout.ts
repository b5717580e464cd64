/** The whole element, put together from its parts. */

import { html, nothing, type TemplateResult } from "lit";
import { presets, sceneFromAttributes } from "#wasm";
import type { Session } from "../session.ts";
import type { MenuEntry } from "../types.ts";
import { type Model, menu, refusal, typeset } from "./common.ts";
import { mainControls } from "./controls.ts";
import { explanation } from "./explanation.ts";
import { charts, levelSets } from "./figures.ts";
import { editor, statement } from "./problem.ts";
import { table } from "./table.ts";
import { status, timeline } from "./timeline.ts";

let examples: MenuEntry[] | undefined;

function header({ session, outline }: Model): TemplateResult {
  examples ??= presets() as MenuEntry[];
  const shown = examples.find((example) => session.preset === "" || example.id === session.preset);
  const choices = [{ id: "", name: "Examples…", disabled: true }, ...examples];
  const open = (preset: string): void => session.open(() => sceneFromAttributes(preset), { preset });
  return html`<header>
    <div class="title"><slot name="title"></slot>${menu("Examples", choices, shown?.id ?? "", open)}</div>
    <div class="about">
      <p class="caption">${session.blank ? nothing : typeset(shown?.remark ?? outline.summaryHtml)}</p>
      <div class="actions"><button class="plain" @click=${() => session.openDialog("dataDialog")}>Data</button></div>
    </div>
  </header>`;
}

export function layout(session: Session): TemplateResult {
  const model: Model = { session, outline: session.outline, now: session.describe() };
  const shown = (part: (model: Model) => unknown): unknown => (session.blank ? nothing : part(model));
  const beside = session.showsTable ? "with-table" : model.now.panels.some(({ wide }) => wide) ? "with-picture" : "";
  const drop = (event: DragEvent): void => {
    const file = event.dataTransfer?.files[0];
    if (file) event.preventDefault();
    if (file) void session.takeFile(file, session.dialog === "dataDialog" ? "table" : "scene");
  };
  const allow = (event: DragEvent): void =>
    void (event.dataTransfer?.types.includes("Files") && event.preventDefault());
  return html`<div class="lab ${session.blank ? "blank" : beside}" @dragover=${allow} @drop=${drop}>
    ${header(model)}
    <div class="side">
      <section class="problem">${editor(model)}${refusal(session, "scene")}${shown(statement)}</section>
      ${shown(mainControls)}${shown(explanation)}
    </div>
    ${shown(levelSets)}${shown(session.showsTable ? table : charts)}${shown(timeline)}${shown(status)}
    ${session.dialog && session.extras?.[session.dialog](model)}
  </div>`;
}
