/** The whole element, put together from its parts. */

import { html, nothing, type TemplateResult } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import * as dialogs from "../extras/dialogs.ts";
import { present } from "../keys.ts";
import type { Session } from "../session.ts";
import { complaint, iconButton, type Model, menu, refusal } from "./common.ts";
import { mainControls, optionFields } from "./controls.ts";
import { explanation } from "./explanation.ts";
import { charts, levelSets } from "./figures.ts";
import { editor, sliders, statement } from "./problem.ts";
import { table } from "./table.ts";
import { status, timeline } from "./timeline.ts";
import { typeset } from "./typeset.ts";

const DIALOGS = { ...dialogs };

function header({ session, outline, t }: Model): TemplateResult {
  const { examples, lab } = session;
  const shown = examples.find((example) => session.preset === "" || example.id === session.preset);
  const list = (): TemplateResult =>
    menu(t("Examples"), [{ id: "", name: t("Examples…"), disabled: true }, ...examples], shown?.id ?? "", (id) =>
      session.openPreset(id),
    );
  const caption = (): TemplateResult => typeset(shown ? session.engine.caption(shown.id) : outline.summaryHtml);
  const hasHistory = lab.canUndo(false) || lab.canUndo(true);
  const button = (dialog: Session["dialog"], label: string): TemplateResult =>
    html`<button class="plain" aria-haspopup="dialog" @click=${() => session.openDialog(dialog)}>${label}</button>`;
  return html`<div class="header">
    <div class="title"><slot name="title"></slot>${guard([examples, shown, session.refusal], list)}</div>
    <p class="caption">${session.blank ? nothing : guard([shown ?? outline], caption)}</p>
    <div class="actions">
      <span class="history ${hasHistory ? "" : "idle"}">
        ${iconButton("undo", t("Undo"), () => session.undo(false), !lab.canUndo(false))}
        ${iconButton("redo", t("Redo"), () => session.undo(true), !lab.canUndo(true))}
      </span>
      <slot name="links"></slot>${button("data", t("Data"))}${session.blank ? nothing : button("share", t("Share"))}
      ${iconButton("more", t("More"), () => session.openDialog("more"))}
    </div>
  </div>`;
}

/** The main view and what stands beside it, as far as the `views` attribute lets them. */
function figures(model: Model): { main: unknown; beside: unknown; kind: string } {
  const { session, outline, now } = model;
  const main = [outline, session.readOut, now.step, now.hasSubproblem, now.levels, now.follow];
  const beside = [outline, session.refusal, session.views, JSON.stringify([now.views, now.panels])];
  const hasMain = !session.views || /\b(levels|main)\b/.test(session.views);
  const hasTable = session.showsTable || /\btable\b/.test(session.views);
  const hasBeside = hasTable || now.panels.length > 0;
  const width = hasTable ? "with-table" : now.panels.some(({ wide }) => wide) ? "with-picture" : "";
  return {
    main: hasMain || !hasBeside ? guard([...main, now.axes?.join()], () => levelSets(model)) : nothing,
    beside: hasTable ? table(model) : hasBeside ? guard(beside, () => charts(model)) : nothing,
    kind: !hasBeside ? "main-alone" : hasMain ? width : "charts-alone",
  };
}

function full(model: Model): [kind: string, content: TemplateResult] {
  const { session } = model;
  const shown = (part: (model: Model) => unknown): unknown => (session.blank ? nothing : part(model));
  const { main, beside, kind } = session.blank ? { main: nothing, beside: nothing, kind: "blank" } : figures(model);
  // What a slider leaves alone is not looked at again.
  const problem = [model.outline, session.draft, session.refusal, session.blank];
  const top = [...problem, session.preset, session.lab.canUndo(false), session.lab.canUndo(true)];
  const content = html`${guard(top, () => header(model))}
    <div class="side">
      <section class="problem">${guard(problem, () => editor(model))}${refusal(session, "scene")}${guard(problem, () => shown(statement))}${shown(sliders)}</section>
      ${shown(mainControls)}${shown(explanation)}
    </div>
    ${main}${beside}${shown(timeline)}${shown(status)}`;
  return [`full ${kind}`, content];
}

function isBare(session: Session): boolean {
  return session.controls === "none" && !session.presenting;
}

/** For `controls` other than `full`, and for presenting. */
function compact(model: Model): [kind: string, content: TemplateResult] {
  const { session, t } = model;
  // What no control on view can show.
  const fault =
    session.refusal && ["problem", "scene"].includes(session.refusal.source) ? complaint(session.refusal, t) : nothing;
  if (session.blank) return ["blank", html`${fault}`];
  const { main, beside, kind } = figures(model);
  const hasControls = !isBare(session);
  const shown = (part: (model: Model) => unknown): unknown => (hasControls ? part(model) : nothing);
  const controls = (): TemplateResult =>
    html`<section class="controls">${sliders(model)}${optionFields(model, true)}</section>`;
  const leave = session.presenting ? iconButton("close", t("Stop presenting"), () => present(session, false)) : nothing;
  const content = html`${fault}<div class="top" ?hidden=${!hasControls}>${shown(statement)}${leave}</div>
    <div class="figures">${main}${beside}</div>${shown(timeline)}${shown(controls)}${shown(status)}`;
  return [`compact ${kind} ${hasControls ? "" : "bare"} ${session.presenting ? "presenting" : ""}`, content];
}

/** Also gives a key, which changes whenever the canvases are replaced or arranged anew. */
export function layout(session: Session): [TemplateResult, arrangement: string] {
  const isFull = session.controls === "full" && !session.presenting;
  const now = isBare(session) ? session.lab.describeFigures() : session.describe();
  const model: Model = { session, outline: session.outline, now, t: session.t };
  const [kind, content] = isFull ? full(model) : compact(model);
  const drop = (event: DragEvent): void => {
    const file = isFull && event.dataTransfer?.files[0];
    if (file) event.preventDefault();
    if (file) void session.takeFile(file);
  };
  const allow = (event: DragEvent): void =>
    void (isFull && event.dataTransfer?.types.includes("Files") && event.preventDefault());
  const page = html`<div class="lab ${kind}" lang=${session.language} @dragover=${allow} @drop=${drop}>
    ${content}${session.dialog && DIALOGS[session.dialog](model)}
    <p class="colours" aria-live="polite">${session.announcement}</p>
  </div>`;
  return [page, [kind, session.showsTable, ...model.now.panels.map(({ wide }) => wide)].join()];
}
