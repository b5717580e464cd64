/**
 * A coarse picture has fewer pixels, so it goes on a draft: a canvas that stands in for the real one. Resizing the real
 * one would have the browser make its buffers anew, which without a GPU takes longer than painting them.
 */

const drafts = new WeakMap<HTMLCanvasElement, HTMLCanvasElement>();

/** Puts its draft in front of `canvas`, and returns that. */
export function showDraft(canvas: HTMLCanvasElement): HTMLCanvasElement {
  const draft =
    drafts.get(canvas) ?? Object.assign(document.createElement("canvas"), { className: "draft", inert: true });
  drafts.set(canvas, draft);
  if (!draft.parentNode) canvas.after(draft);
  return draft;
}

export function hideDraft(canvas: HTMLCanvasElement): void {
  drafts.get(canvas)?.remove();
}
