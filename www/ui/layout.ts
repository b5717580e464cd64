/** The whole element, put together from its parts. */

import { html, nothing, render, type TemplateResult } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { importFile, importTable, isTableOrIterates } from "../state/import.ts";
import type { Session } from "../state/session.ts";
import type { DialogName } from "../state/ui-state.ts";
import { type Arrangement, arrangement } from "./arrangement.ts";
import { complaint, icon, iconButton, type Model, menu, type Part, refusal } from "./common.ts";
import { mainControls, optionFields } from "./controls.ts";
import { dataDialog } from "./dialogs/data.ts";
import { exportDialog } from "./dialogs/export.ts";
import { moreDialog } from "./dialogs/more.ts";
import { shareDialog } from "./dialogs/share.ts";
import { fitToBox } from "./fit.ts";
import { fillsWindow, focusPicture, present, setFullScreen } from "./present.ts";
import { editor, sliders, statement } from "./problem.ts";
import { explanation } from "./tabs.ts";
import { status, timeline } from "./timeline.ts";
import { typeset } from "./typeset.ts";

const DIALOGS: Record<DialogName, (model: Model) => TemplateResult> = {
  data: dataDialog,
  export: exportDialog,
  more: moreDialog,
  share: shareDialog,
};

/** It keeps its place while it has nothing to do, so that nothing moves under a finger when it appears. */
function restoreButton({ session: { original, ui }, t }: Model): Part {
  if (!ui.offersRestore) return nothing;
  const restore = (): void => {
    original.restore();
    ui.update({ figure: undefined, pictureTakesFocus: true });
  };
  return html`<button class="restore ${original.isChanged ? "" : "idle"}" aria-label=${t("Restore")}
    title=${t("Go back to the scene that this page began with")} @click=${restore}>${icon("restore")}<span>${t("Restore")}</span></button>`;
}

function header(model: Model): TemplateResult {
  const { session, host, outline, t } = model;
  const { examples, history } = session.scene;
  const shown = examples.find((example) => session.scene.preset === "" || example.id === session.scene.preset);
  const list = (): TemplateResult =>
    menu(t("Examples"), [{ id: "", name: t("Examples…"), disabled: true }, ...examples], shown?.id ?? "", (id) =>
      session.scene.openPreset(id),
    );
  const caption = (): TemplateResult => typeset(shown ? session.wasm.engine.caption(shown.id) : outline.summaryHtml);
  const hasHistory = history.canUndo || history.canRedo;
  const button = (dialog: DialogName, label: string): TemplateResult =>
    html`<button class="plain" aria-haspopup="dialog" @click=${() => session.openDialog(dialog)}>${label}</button>`;
  return html`<div class="header">
    <div class="title"><slot name="title"></slot>${guard([examples, shown, session.scene.refusal], list)}</div>
    <p class="caption">${session.scene.blank ? nothing : guard([shown ?? outline], caption)}</p>
    <div class="actions">
      ${restoreButton(model)}
      <span class="history ${hasHistory ? "" : "idle"}">
        ${iconButton("undo", t("Undo"), () => session.scene.undo(), !history.canUndo)}
        ${iconButton("redo", t("Redo"), () => session.scene.redo(), !history.canRedo)}
      </span>
      <slot name="links"></slot>${button("data", t("Data"))}${session.scene.blank ? nothing : button("share", t("Share"))}
      ${iconButton("more", t("More"), () => session.openDialog("more"))}
      ${fillsWindow(host) ? iconButton("close", t("Leave full screen"), () => setFullScreen(host, session, false)) : nothing}
    </div>
  </div>`;
}

function full(model: Model): [kind: string, content: TemplateResult] {
  const { session } = model;
  const shown = (part: (model: Model) => unknown): unknown => (session.scene.blank ? nothing : part(model));
  const { main, beside, switcher, kind }: Omit<Arrangement, "showsMethod"> = session.scene.blank
    ? { main: nothing, beside: nothing, switcher: nothing, kind: "blank" }
    : arrangement(model);
  // What a slider leaves alone is not looked at again.
  const problem = [model.outline, session.scene.draft, session.scene.refusal, session.scene.blank];
  const { preset, history } = session.scene;
  const offers = [history.canUndo, history.canRedo, session.ui.offersRestore && session.original.isChanged];
  const top = [...problem, preset, ...offers, session.ui.offersRestore, fillsWindow(model.host)];
  const content = html`${guard(top, () => header(model))}
    <div class="side">
      <section class="problem">${guard(problem, () => editor(model))}${refusal(session, "scene")}${guard([...problem, model.now.multipliersHtml.join()], () => shown(statement))}${shown(sliders)}</section>
      ${shown(mainControls)}${shown(explanation)}
    </div>
    ${switcher}${main}${beside}${shown(timeline)}${shown(status)}`;
  return [`full ${kind}`, content];
}

function isBare(session: Session): boolean {
  return ["none", "problem"].includes(session.ui.controls) && !session.ui.presenting;
}

/** The audience has no menu to read it from. */
function methodName({ session, outline }: Model): Part {
  if (!session.ui.presenting) return nothing;
  return html`<h2 class="method-name">${outline.methods.find(({ id }) => id === outline.method)?.name}</h2>`;
}

/** For `controls` other than `full`, and for presenting. */
function compact(model: Model): [kind: string, content: TemplateResult] {
  const { session, t } = model;
  // What no control on view can show.
  const fault =
    session.scene.refusal && ["problem", "scene"].includes(session.scene.refusal.source)
      ? complaint(session.scene.refusal, t)
      : nothing;
  if (session.scene.blank) return ["blank", html`${fault}`];
  const { main, beside, switcher, showsMethod, kind } = arrangement(model);
  const hasControls = !isBare(session);
  const shown = (part: (model: Model) => unknown): unknown => (hasControls ? part(model) : nothing);
  const ofMethod = (part: (model: Model) => unknown): unknown => (showsMethod ? shown(part) : nothing);
  const { fields } = session.ui;
  const controls = (): TemplateResult =>
    html`<section class="controls">${sliders(model, fields)}${showsMethod ? optionFields(model, true, fields) : nothing}</section>`;
  const hasStatement = hasControls || session.ui.controls === "problem";
  const leave = session.ui.presenting
    ? iconButton("close", t("Stop presenting"), () => present(model.host, session, false))
    : nothing;
  const content = html`${fault}<div class="top">${hasStatement ? statement(model) : nothing}${showsMethod ? methodName(model) : nothing}${restoreButton(model)}${leave}</div>
    ${switcher}<div class="figures">${main}${beside}</div>${ofMethod(timeline)}${shown(controls)}${ofMethod(status)}`;
  return [`compact ${kind} ${hasStatement ? "" : "bare"} ${session.ui.presenting ? "presenting" : ""}`, content];
}

function layout(host: HTMLElement, session: Session): TemplateResult {
  const isFull = session.ui.controls === "full" && !session.ui.presenting;
  const now = isBare(session)
    ? session.wasm.lab.describeFigures()
    : session.scene.describe({ guarantees: session.scene.tab === "promises" });
  const model: Model = { session, host, outline: session.scene.outline, now, t: session.t };
  const [kind, content] = isFull ? full(model) : compact(model);
  const drop = (event: DragEvent): void => {
    const file = isFull && event.dataTransfer?.files[0];
    if (file) event.preventDefault();
    if (file) void importFile(session, file);
  };
  // A box takes what is pasted into it. Anywhere else, a table is meant for the data dialog.
  const paste = (event: ClipboardEvent): void => {
    const text = event.clipboardData?.getData("text") ?? "";
    const isInBox = (event.target as Element).closest("input, textarea, dialog");
    if (!isFull || isInBox || !isTableOrIterates(session, text)) return;
    event.preventDefault();
    importTable(session, text);
  };
  const allow = (event: DragEvent): void =>
    void (isFull && event.dataTransfer?.types.includes("Files") && event.preventDefault());
  return html`<div class="lab ${kind}" lang=${session.language} @dragover=${allow} @drop=${drop} @paste=${paste}>
    ${content}${session.ui.dialog && DIALOGS[session.ui.dialog](model)}
    <p class="colours" aria-live="polite">${session.scene.announcement}</p>
  </div>`;
}

/** Brings all the controls up to date. The canvases are made here, and painted by the render loop. */
export function renderControls(root: ShadowRoot, session: Session): void {
  render(layout(root.host as HTMLElement, session), root);
  const { replacements, outline, refusal } = session.scene;
  fitToBox(
    root,
    session.ui.presenting ? [replacements, outline.method, Boolean(refusal)].join() : String(replacements),
  );
  if (session.ui.pictureTakesFocus) focusPicture(root);
  session.ui.pictureTakesFocus = false;
}
