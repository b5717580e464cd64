/**
 * Keeps a scroll from moving a slider. A browser moves the thumb as soon as a finger lands on the track, before it can
 * know what the finger is about. So the slider's input is held back until the finger moves sideways, or lifts in place.
 */

/** How far a finger moves, in pixels, before its direction is judged. */
const SLOP = 8;

interface Touch {
  slider: HTMLInputElement;
  x: number;
  y: number;
  valueBefore: string;
  /** The value under the finger. */
  heldValue?: string;
  isScroll?: boolean;
}

export function guardSliders(root: ShadowRoot): void {
  let touch: Touch | undefined;
  const on = (type: string, hear: (event: PointerEvent) => void): void =>
    root.addEventListener(type, hear as EventListener, { capture: true });
  const letThrough = ({ slider, heldValue }: Touch): void => {
    touch = undefined;
    if (heldValue === undefined) return;
    slider.value = heldValue;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
  };

  on("pointerdown", ({ target, pointerType, clientX: x, clientY: y }) => {
    const isOnSlider = target instanceof HTMLInputElement && target.type === "range" && pointerType !== "mouse";
    touch = isOnSlider ? { slider: target, x, y, valueBefore: target.value } : undefined;
  });
  on("input", (event) => {
    if (event.target !== touch?.slider) return;
    event.stopPropagation();
    touch.heldValue = touch.slider.value;
    touch.slider.value = touch.valueBefore;
  });
  on("pointermove", ({ clientX, clientY }) => {
    if (!touch || touch.isScroll) return;
    const [dx, dy] = [Math.abs(clientX - touch.x), Math.abs(clientY - touch.y)];
    if (dy > SLOP && dy >= dx) touch.isScroll = true;
    else if (dx > SLOP) letThrough(touch);
  });
  // The browser has begun to scroll. Touch events go on after this, and may still move the thumb.
  on("pointercancel", () => touch && Object.assign(touch, { isScroll: true }));
  on("pointerup", () => touch && !touch.isScroll && letThrough(touch));
  for (const type of ["touchend", "touchcancel"]) {
    on(type, () => {
      const ended = touch;
      setTimeout(() => (touch = touch === ended ? undefined : touch));
    });
  }
}
