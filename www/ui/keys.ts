/** What keys do. They are heard only from within the element, and never from a box that is typed in. */

import { fit, zoom, zoomMiddle } from "../canvas/pointer.ts";
import type { Session } from "../state/session.ts";
import { present } from "./present.ts";

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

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

function onCanvas(
  session: Session,
  canvas: HTMLCanvasElement,
  { key, shiftKey, ctrlKey }: KeyboardEvent,
): (() => void) | undefined {
  const panel = Number(canvas.dataset.panel);
  const [dx, dy] = ARROWS[key] ?? [];
  if (dx !== undefined && dy !== undefined) {
    if (shiftKey) return () => session.scene.change("panel", (lab) => lab.drag(panel, 12 * dx, 12 * dy, true));
    if (ctrlKey) return panel === 0 ? () => zoom(session, 1, [0, 0], [-40 * dx, -40 * dy]) : undefined;
  }
  if (ctrlKey) return undefined;
  const factor = ({ "+": 2, "=": 2, "-": 0.5 } as Record<string, number>)[key];
  if (panel === 0 && factor) return () => zoomMiddle(session, canvas, factor);
  return panel === 0 && key === "0" ? () => fit(session) : stepping(session, key);
}

function actionFor(session: Session, event: KeyboardEvent): (() => void) | undefined {
  const target = event.target as Element;
  const key = event.key.toLowerCase();
  if (event.altKey || target.matches("textarea, input[type=text], dialog *")) return undefined;
  if ((event.ctrlKey || event.metaKey) && "zy".includes(key))
    return () => (key === "y" || event.shiftKey ? session.scene.redo() : session.scene.undo());
  if (event.metaKey) return undefined;
  if (session.ui.presenting && key === "escape")
    return () => present((target.getRootNode() as ShadowRoot).host, session, false);
  if (target instanceof HTMLCanvasElement) return onCanvas(session, target, event);
  // A clicker's keys step wherever the focus is.
  const isClicker = key.startsWith("page") || (key.startsWith("arrow") && !target.matches("input, select"));
  return session.ui.presenting && isClicker ? stepping(session, event.key) : undefined;
}

export function onKey(session: Session, event: KeyboardEvent): void {
  const act = actionFor(session, event);
  if (!act) return;
  // Slides around the element listen for the same keys.
  event.preventDefault();
  event.stopPropagation();
  act();
}
