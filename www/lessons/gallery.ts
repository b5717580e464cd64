/** Every example, with a thumbnail that is drawn when it comes into view. */

import { html, type TemplateResult } from "lit-html";
import { ref } from "lit-html/directives/ref.js";
import { typeset } from "../ui/typeset.ts";
import type { Example, LessonHost } from "./host.ts";

export function gallery(host: LessonHost): TemplateResult[] {
  let queue = Promise.resolve();
  const paint = async (canvas: HTMLCanvasElement): Promise<void> => {
    if (canvas.isConnected) await host.paintThumbnail(canvas.dataset.preset ?? "", canvas);
  };
  const observer = new IntersectionObserver((entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      observer.unobserve(target);
      queue = queue.then(() => paint(target as HTMLCanvasElement));
    }
  });
  const watch = (canvas: Element | undefined): void => canvas && observer.observe(canvas);
  const card = ({ id, name, captionHtml }: Example): TemplateResult =>
    html`<li><a href="#example/${id}"><canvas aria-hidden="true" data-preset=${id} ${ref(watch)}></canvas><b>${name}</b>${typeset(captionHtml)}</a></li>`;
  const examples = host.examples();
  return [...new Set(examples.map(({ group }) => group))].map(
    (group) =>
      html`<h3>${group}</h3><ul class="cards">${examples.filter((example) => example.group === group).map(card)}</ul>`,
  );
}
