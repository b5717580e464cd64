/** What keys do. They are heard only from within the element. */

import { fit, zoom, zoomMiddle, zoomOnProbe } from "../canvas/pointer.ts";
import type { Session } from "../state/session.ts";
import { fillsWindow, focusPicture, present } from "./present.ts";

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const ZOOMS: Record<string, number> = { "+": 2, "=": 2, "-": 0.5 };

/** In pixels. It is far enough to free the probe from what it has snapped to. */
const PROBE_STRIDE = 16;

function stepping(session: Session, key: string): (() => void) | undefined {
  const forward = (): void => session.player.goBy(1);
  const back = (): void => session.player.goBy(-1);
  const actions: Record<string, () => void> = {
    ArrowRight: forward,
    PageDown: forward,
    ArrowLeft: back,
    PageUp: back,
    Home: () => session.player.goTo(0),
    End: () => session.player.goToEnd(),
    " ": () => session.player.toggle(),
  };
  return actions[key];
}

/** Each view on show takes its turn as the large one, in the order of their panels. */
function enlargeNext(root: ParentNode): void {
  const canvases = [...root.querySelectorAll<HTMLElement>("canvas[data-panel]")];
  canvases.sort((a, b) => Number(a.dataset.panel) - Number(b.dataset.panel));
  const next = canvases[(canvases.findIndex((canvas) => canvas.closest(".main")) + 1) % canvases.length];
  next?.closest("figure")?.querySelector<HTMLElement>("button.enlarge")?.click();
}

/** In the picture of the conditions, the arrows move the probe. A clicker's keys still step. */
function probing(session: Session, panel: number, key: string): (() => void) | undefined {
  const [arrow, factor] = [ARROWS[key], ZOOMS[key]];
  if (arrow) {
    const [dx, dy] = arrow;
    return () => session.scene.change("panel", (lab) => lab.drag(panel, PROBE_STRIDE * dx, PROBE_STRIDE * dy, true));
  }
  if (factor) return () => zoomOnProbe(session, factor);
  return key === "0" ? () => fit(session) : undefined;
}

function onCanvas(
  session: Session,
  canvas: HTMLCanvasElement,
  { key, shiftKey, ctrlKey }: KeyboardEvent,
): (() => void) | undefined {
  const panel = Number(canvas.dataset.panel);
  const onProbe = !ctrlKey && canvas.closest(".conditions") ? probing(session, panel, key) : undefined;
  if (onProbe) return onProbe;
  const [dx, dy] = ARROWS[key] ?? [];
  if (dx !== undefined && dy !== undefined) {
    if (shiftKey) return () => session.scene.change("panel", (lab) => lab.drag(panel, 12 * dx, 12 * dy, true));
    if (ctrlKey) return panel === 0 ? () => zoom(session, 1, [0, 0], [-40 * dx, -40 * dy]) : undefined;
  }
  if (ctrlKey) return undefined;
  if (key.toLowerCase() === "v") return () => enlargeNext(canvas.getRootNode() as ShadowRoot);
  const factor = ZOOMS[key];
  if (panel === 0 && factor) return () => zoomMiddle(session, canvas, factor);
  return panel === 0 && key === "0" ? () => fit(session) : stepping(session, key);
}

/** Undoes or redoes from within the problem's editor, and leaves the caret at the end of what has changed. */
function moveInEditor({ scene }: Session, editor: HTMLTextAreaElement, move: () => void): void {
  const old = editor.value;
  move();
  const text = scene.draft ?? scene.outline.text ?? old;
  if (text === old) return;
  let kept = 0;
  while (kept < text.length && text.at(-1 - kept) === old.at(-1 - kept)) kept++;
  editor.value = text;
  editor.setSelectionRange(text.length - kept, text.length - kept);
}

/** When presenting, Enter or a clicker's key ends the typing: the box takes its value as the focus leaves it. */
function leavingBox(session: Session, { key, currentTarget }: KeyboardEvent): (() => void) | undefined {
  if (!session.ui.presenting || !["Enter", "PageDown", "PageUp"].includes(key)) return undefined;
  return () => {
    focusPicture(currentTarget as ShadowRoot);
    if (key === "Enter") return;
    // The new value has begun a new run, which has yet to reach the step on view.
    session.player.goTo(session.wasm.lab.wantedStep());
    stepping(session, key)?.();
  };
}

function actionFor(session: Session, event: KeyboardEvent): (() => void) | undefined {
  const target = event.target as Element;
  const key = event.key.toLowerCase();
  if (event.altKey || target.matches("dialog, dialog *")) return undefined;
  if (target.matches("input[type=text]")) return leavingBox(session, event);
  if ((event.ctrlKey || event.metaKey) && (key === "z" || key === "y")) {
    const move = (): void => (key === "y" || event.shiftKey ? session.scene.redo() : session.scene.undo());
    if (!(target instanceof HTMLTextAreaElement)) return move;
    // Before the first scene, or after a restart, there is no history, and the browser's own undo serves.
    const { canUndo, canRedo } = session.scene.history;
    return canUndo || canRedo ? () => moveInEditor(session, target, move) : undefined;
  }
  if (event.metaKey || target instanceof HTMLTextAreaElement) return undefined;
  const { host } = event.currentTarget as ShadowRoot;
  if (key === "escape" && (session.ui.presenting || fillsWindow(host))) return () => present(host, session, false);
  if (target instanceof HTMLCanvasElement) return onCanvas(session, target, event);
  // A clicker's keys step wherever the focus is.
  const isClicker = key.startsWith("page") || (key.startsWith("arrow") && !target.matches("input, select"));
  return session.ui.presenting && isClicker ? stepping(session, event.key) : undefined;
}

/** Whether the control in focus has a use of its own for the key. */
function isUsedByControl({ target, key }: KeyboardEvent): boolean {
  const matches = (selector: string): boolean => (target as Element).matches(selector);
  if (matches("textarea, input[type=text], select, dialog, dialog *")) return true;
  if (matches("input[type=range]")) return /^(Arrow|Page|Home|End)/.test(key);
  if (matches("[role=group][tabindex]")) return /^Arrow(Up|Down)/.test(key);
  return matches("button, input, summary") && (key === " " || key === "Enter");
}

/**
 * Slides and notebooks around the element listen for the same keys. They see only the element as focused, and not the
 * box within it, so every key that is used here is kept from them.
 */
export function listenToKeys(root: ShadowRoot, currentSession: () => Session | undefined): void {
  const hear = (event: KeyboardEvent): void => {
    const session = currentSession();
    const act = session && event.type === "keydown" ? actionFor(session, event) : undefined;
    if (act || isUsedByControl(event)) event.stopPropagation();
    if (!act) return;
    event.preventDefault();
    act();
  };
  for (const type of ["keydown", "keypress", "keyup"]) root.addEventListener(type, hear as EventListener);
  // Some clickers send arrows, which a slider or a menu would keep for itself after the mouse has used it.
  const giveBack = (selector: string) => (event: Event) => {
    if (currentSession()?.ui.presenting && (event.target as Element).matches(selector)) focusPicture(root);
  };
  root.addEventListener("click", giveBack("input[type=range]"));
  root.addEventListener("change", giveBack("select"));
}
