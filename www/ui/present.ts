/** Full screen, and presenting: large type and thick lines on the whole screen. */

import type { Session } from "../state/session.ts";

/** Where the browser grants no full screen, as on an iPhone, the styles make an element so marked fill the window. */
const FILLS_WINDOW = "data-fills-window";

export function fillsWindow(host: Element): boolean {
  return host.hasAttribute(FILLS_WINDOW);
}

export function isFullScreen(host: Element): boolean {
  return fillsWindow(host) || Boolean(document.fullscreenElement);
}

/** Within a frame, the window is only that frame, and filling it would gain nothing. */
export function offersFullScreen(): boolean {
  return document.fullscreenEnabled || window === top;
}

export function setFullScreen(host: Element, { ui }: Session, isOn: boolean): void {
  const fillWindow = (fills: boolean): void => {
    host.toggleAttribute(FILLS_WINDOW, fills);
    ui.update();
  };
  if (isOn && document.fullscreenEnabled && host.requestFullscreen)
    host.requestFullscreen().catch(() => fillWindow(true));
  else fillWindow(isOn);
  if (!isOn && document.fullscreenElement) void document.exitFullscreen();
}

/** Where the figures take turns, the first canvas may not be the one on view. */
export function focusPicture(root: ShadowRoot): void {
  [...root.querySelectorAll<HTMLElement>("canvas[data-panel]")].find((canvas) => canvas.clientWidth > 0)?.focus();
}

export function present(host: Element, session: Session, presenting: boolean): void {
  session.ui.update({ presenting, dialog: undefined, pictureTakesFocus: true });
  setFullScreen(host, session, presenting);
}
