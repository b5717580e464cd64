/** Every example, with a thumbnail that is drawn when it comes into view. */

import { html, type TemplateResult } from "lit-html";
import { ref } from "lit-html/directives/ref.js";
import { passColours } from "../colours.ts";
import type { Session } from "../session.ts";
import type { MenuEntry } from "../types.ts";
import { typeset } from "../ui/typeset.ts";

/** A thumbnail of a long run shows it as far as it gets in this many slices. */
const SLICES = 40;

async function draw({ engine }: Session, canvas: HTMLCanvasElement): Promise<void> {
  if (!canvas.isConnected) return;
  const lab = new engine.Lab(engine.sceneFromAttributes(canvas.dataset.preset));
  passColours(canvas, lab);
  const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));
  for (let slice = 0; slice < SLICES && !lab.work(10); slice++) await pause();
  lab.paint(0, canvas, 480, 340, Math.max(1, devicePixelRatio / 2), 10);
  lab.free();
  await pause();
}

export function gallery(session: Session): TemplateResult[] {
  let queue = Promise.resolve();
  const sightings = new IntersectionObserver((entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      sightings.unobserve(target);
      queue = queue.then(() => draw(session, target as HTMLCanvasElement));
    }
  });
  const watch = (canvas: Element | undefined): void => canvas && sightings.observe(canvas);
  const card = ({ id, name }: MenuEntry): TemplateResult =>
    html`<li><a href="#example/${id}"><canvas aria-hidden="true" data-preset=${id} ${ref(watch)}></canvas><b>${name}</b>${typeset(session.engine.caption(id))}</a></li>`;
  const { examples } = session;
  return [...new Set(examples.map(({ group }) => group))].map(
    (group) =>
      html`<h3>${group}</h3><ul class="cards">${examples.filter((example) => example.group === group).map(card)}</ul>`,
  );
}
