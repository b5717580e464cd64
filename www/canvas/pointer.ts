/** What mouse and touch do on a canvas: drag a handle, pan, pinch, zoom, read out. */

import type { DragKind } from "#wasm";
import type { Session } from "../state/session.ts";

type Xy = [number, number];

/** How near a handle a press must land, in pixels. */
const REACH = { mouse: 16, touch: 28 };

/** In the canvas's own pixels, even inside a CSS transform. */
function locate(canvas: HTMLElement, { clientX, clientY }: { clientX: number; clientY: number }): Xy {
  const box = canvas.getBoundingClientRect();
  return [
    ((clientX - box.left) * canvas.clientWidth) / box.width,
    ((clientY - box.top) * canvas.clientHeight) / box.height,
  ];
}

export function zoom(session: Session, factor: number, [x, y]: Xy, [dx, dy]: Xy = [0, 0]): void {
  session.scene.change("scene", (lab) => lab.moveWindow(factor, x, y, dx, dy));
}

export function zoomMiddle(session: Session, canvas: HTMLElement, factor: number): void {
  zoom(session, factor, [canvas.clientWidth / 2, canvas.clientHeight / 2]);
}

export function zoomOnProbe(session: Session, factor: number): void {
  session.scene.change("scene", (lab) => lab.zoomOnProbe(factor));
}

export function fit(session: Session): void {
  session.scene.setView({ window: null, follow: false });
}

export function listen(session: Session, canvas: HTMLCanvasElement, panel: number): void {
  const pointers = new Map<number, Xy>();
  let dragKind: DragKind = "nothing";
  /** Whether it has been clicked since the pointer came over it. */
  let isClicked = false;
  const dragKindAt = ([x, y]: Xy, touch: boolean): DragKind =>
    session.wasm.lab.hitTest(panel, x, y, touch ? REACH.touch : REACH.mouse);
  const readOut = (at: Xy | undefined): void => {
    const lines = panel === 0 && at ? session.scene.attempt("scene", (lab) => lab.readOut(...at)) : undefined;
    if (lines?.length || session.ui.readOut)
      session.ui.update({ readOut: at && lines?.length ? { at, lines } : undefined });
  };
  const drag = ([x, y]: Xy): void =>
    void session.scene.change("panel", (lab) => lab.drag(panel, x, y, dragKind === "turn"));

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    const at = locate(canvas, event);
    pointers.set(event.pointerId, at);
    isClicked = true;
    if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
    dragKind = pointers.size > 1 && panel === 0 ? "plane" : dragKindAt(at, event.pointerType === "touch");
    session.scene.setDragging(dragKind !== "nothing");
    readOut(dragKind === "plane" && pointers.size === 1 ? at : undefined);
    if (dragKind === "track" && event.pointerType !== "touch") drag(at);
  });

  canvas.addEventListener("pointermove", (event) => {
    const at = locate(canvas, event);
    const before = pointers.get(event.pointerId);
    if (!before) {
      canvas.dataset.drag = dragKindAt(at, false);
      return readOut(at);
    }
    pointers.set(event.pointerId, at);
    readOut(undefined);
    if (dragKind === "handle" || dragKind === "track") drag(at);
    if (dragKind === "turn") drag([at[0] - before[0], at[1] - before[1]]);
    if (dragKind !== "plane") return;
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (!other) return zoom(session, 1, before, [at[0] - before[0], at[1] - before[1]]);
    const span = (from: Xy): number => Math.max(Math.hypot(from[0] - other[0], from[1] - other[1]), 8);
    const middle: Xy = [(before[0] + other[0]) / 2, (before[1] + other[1]) / 2];
    zoom(session, span(at) / span(before), middle, [(at[0] - before[0]) / 2, (at[1] - before[1]) / 2]);
  });

  for (const type of ["pointerup", "pointercancel"] as const) {
    canvas.addEventListener(type, (event) => {
      // A finger may have been about to scroll, so it takes its place only once it lifts.
      if (dragKind === "track" && type === "pointerup" && event.pointerType === "touch") drag(locate(canvas, event));
      if (pointers.delete(event.pointerId) && pointers.size === 0) session.scene.setDragging(false);
    });
  }
  canvas.addEventListener("pointerleave", (event) => {
    isClicked = false;
    if (event.pointerType !== "touch") readOut(undefined);
  });
  canvas.addEventListener("blur", () => readOut(undefined));

  // One finger moving up or down scrolls the page, unless it is on a handle.
  const claim = (event: TouchEvent): void => {
    const [first, second] = event.touches;
    if (first && (second ? panel === 0 : dragKindAt(locate(canvas, first), true) === "handle")) event.preventDefault();
  };
  canvas.addEventListener("touchstart", claim, { passive: false });
  if (panel !== 0) return;

  // The wheel belongs to the page, until the canvas is clicked or Ctrl is held.
  const wheel = (event: WheelEvent): void => {
    if (!event.ctrlKey && !event.metaKey && !(isClicked && canvas.matches(":focus"))) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    const amount = Math.max(-0.7, Math.min(0.7, pixels * (event.ctrlKey ? 0.008 : 0.002)));
    zoom(session, Math.exp(-amount), locate(canvas, event));
    readOut(undefined);
  };
  canvas.addEventListener("wheel", wheel, { passive: false });
  canvas.addEventListener("dblclick", () => fit(session));
}
