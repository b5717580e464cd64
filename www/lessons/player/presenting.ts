/** A lesson on the whole screen, in large type, and the keys of a clicker. */

import type { LessonPlayer } from "./player.ts";

/** The styles make an element so marked fill the window, which serves where the browser grants no full screen. */
const PRESENTING = "data-presenting";

export function isPresenting(host: Element): boolean {
  return host.hasAttribute(PRESENTING);
}

export function setPresenting(host: Element, isOn: boolean): void {
  host.toggleAttribute(PRESENTING, isOn);
  if (isOn && document.fullscreenEnabled) host.requestFullscreen().catch(() => {});
  if (!isOn && host.matches(":fullscreen")) void document.exitFullscreen();
}

/** Goes to the next phrase; then shows the answer to the prediction; then turns the screen. */
function advance(root: ShadowRoot, player: LessonPlayer): void {
  const phrases = [...root.querySelectorAll<HTMLElement>("article [data-scene]")];
  // Without a phrase on view, the figure is the screen's own, or that of the prediction which was last answered.
  const answered = [...root.querySelectorAll(".prediction:has(.right)")].at(-1);
  const next = phrases.find((phrase) =>
    player.phrase === undefined
      ? !answered || answered.compareDocumentPosition(phrase) & Node.DOCUMENT_POSITION_FOLLOWING
      : Number(phrase.dataset.scene) > player.phrase,
  );
  if (next) {
    next.scrollIntoView({ block: "nearest" });
    player.showPhrase(Number(next.dataset.scene));
  } else if (!player.reveal()) root.querySelector<HTMLElement>(".turn .primary")?.click();
}

/** What a key does while presenting. The figure keeps those keys that it has a use for. */
export function presenterAction(
  root: ShadowRoot,
  player: LessonPlayer,
  event: KeyboardEvent,
): (() => void) | undefined {
  if (event.altKey || event.ctrlKey || event.metaKey || (event.target as Element).matches("input")) return undefined;
  if (event.key === "PageDown" || event.key === "ArrowRight") return () => advance(root, player);
  if (event.key === "PageUp" || event.key === "ArrowLeft")
    return () => root.querySelector<HTMLElement>(".turn .back")?.click();
  return event.key === "Escape" ? () => setPresenting(root.host, false) : undefined;
}
