/** Paints the examples' thumbnails one at a time, as they come into view. */

import type { LessonHost } from "../host.ts";

/** Each canvas names its example in `data-preset`. One that leaves the view before its turn waits until it is back. */
export function paintWhenSeen(canvases: Iterable<HTMLCanvasElement>, host: LessonHost): void {
  const waiting = new Set<HTMLCanvasElement>();
  let queue = Promise.resolve();
  const paint = async (canvas: HTMLCanvasElement): Promise<void> => {
    if (!waiting.delete(canvas) || !canvas.isConnected) return;
    observer.unobserve(canvas);
    await host.paintThumbnail(canvas.dataset.preset ?? "", canvas);
  };
  const observer = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      const canvas = target as HTMLCanvasElement;
      if (isIntersecting) {
        waiting.add(canvas);
        queue = queue.then(() => paint(canvas));
      } else waiting.delete(canvas);
    }
  });
  for (const canvas of canvases) observer.observe(canvas);
}
