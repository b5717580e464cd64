/** PDF, through the browser's printing. A library for it would be larger than the rest of the element. */

import { sizeOf } from "./preview.ts";

/** It must outlive `print`, which in some browsers returns at once. */
let lastFrame: HTMLIFrameElement | undefined;

/** Opens the print window for a page that holds just the figure, at its size. False if a sandbox forbids that. */
export function printSvg(svg: string, title: string): boolean {
  lastFrame?.remove();
  const frame = Object.assign(document.createElement("iframe"), { title, tabIndex: -1, ariaHidden: "true" });
  Object.assign(frame.style, { position: "fixed", width: "0", height: "0", border: "0" });
  lastFrame = document.body.appendChild(frame);
  const page = frame.contentDocument;
  const view = page?.defaultView;
  if (!page || !view) return false;
  const [width, height] = sizeOf(svg);
  // Unlike a `<style>`, this is allowed by every content security policy.
  const styles = new view.CSSStyleSheet();
  styles.replaceSync(
    `@page { size: ${width}pt ${height}pt; margin: 0 } body { margin: 0 } svg { position: fixed; inset: 0 }`,
  );
  page.adoptedStyleSheets = [styles];
  page.title = title;
  page.body.innerHTML = svg;
  view.print();
  return true;
}
