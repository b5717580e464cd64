/** Presenting: large type and thick lines, on the whole screen where the page allows that. */

import type { Session } from "../state/session.ts";

export function present(host: Element, { ui }: Session, presenting: boolean): void {
  ui.update({ presenting, dialog: undefined, pictureTakesFocus: true });
  if (presenting) host.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) void document.exitFullscreen();
}
