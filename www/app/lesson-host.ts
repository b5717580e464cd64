/** Gives the lessons and the gallery what they need of the app's element. */

import type { Lab } from "#wasm";
import { passColours } from "../canvas/colours.ts";
import type { Example, LessonHost } from "../lessons/host.ts";
import type { Session } from "../state/session.ts";
import type { ProxLabElement, Scene } from "../types/api.ts";

/** A thumbnail of a long run shows it as far as it gets in so many slices, of so many milliseconds. */
const SLICES = 40;
const SLICE_MS = 10;
const THUMBNAIL = { width: 480, height: 340 };

function nextTask(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

export function lessonHost(element: ProxLabElement, session: Session): LessonHost {
  const { wasm, scene } = session;
  const newLab = (json: string): Lab => new wasm.engine.Lab(json);
  const examples = (): Example[] => {
    // The scene on view may be one of data, whose outline lists only some of the methods.
    const lab = newLab(wasm.engine.sceneFromAttributes());
    const { methods } = lab.outline();
    lab.free();
    return scene.examples.map((example) => {
      const { method, problem }: Scene = JSON.parse(wasm.engine.sceneFromAttributes(example.id));
      const { name = "", authors = "", otherNames = [] } = methods.find(({ id }) => id === method) ?? {};
      const words = [
        method,
        name,
        authors,
        ...otherNames,
        typeof problem === "string" ? problem : Object.keys(problem),
      ];
      return { ...example, captionHtml: wasm.engine.caption(example.id), keywords: words.join(" ") };
    });
  };
  return {
    get t() {
      return session.t;
    },
    get language() {
      return session.language;
    },
    get theme() {
      return element.getAttribute("theme") ?? "auto";
    },
    setLanguage: (language) => element.setAttribute("lang", language),
    labScene: () => element.scene,
    examples,
    async paintThumbnail(example, canvas) {
      const lab = newLab(wasm.engine.sceneFromAttributes(example));
      passColours(canvas, lab);
      for (let slice = 0; slice < SLICES && !lab.work(SLICE_MS); slice++) await nextTask();
      lab.paint(0, canvas, THUMBNAIL.width, THUMBNAIL.height, Math.max(1, devicePixelRatio / 2), SLICE_MS);
      lab.free();
      await nextTask();
    },
  };
}
