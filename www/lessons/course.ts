/** The lessons, as the build compiles them from Markdown. */

import type { Scene, Step, Trace } from "../types/api.ts";

/** What a check can name: the fields of the whole run's trace, and the scene with its step on view. */
export interface Facts extends Trace {
  scene: Scene;
  options: NonNullable<Scene["options"]>;
  step: Step;
  last: Step;
}

export interface Screen {
  titleHtml: string;
  scene: Scene;
  /** Its phrases are buttons whose `data-scene` counts into `scenes`. */
  proseHtml: string;
  scenes: Scene[];
  prediction?: { questionHtml: string; answersHtml: string[]; right: number; scene: Scene; afterHtml: string };
  exercise?: { check(facts: Facts): boolean; hintHtml: string; doneHtml: string };
}

export interface Lesson {
  id: string;
  titleHtml: string;
  summaryHtml: string;
  sourcesHtml: string;
  screens: Screen[];
}

export type Course = Lesson[];

export function factsOf(scene: Scene, trace: Trace): Facts {
  const at = (k: number): Step => trace.steps[Math.min(k, trace.steps.length - 1)] as Step;
  return {
    ...trace,
    scene,
    options: scene.options ?? {},
    step: at(scene.view?.step ?? 0),
    last: at(Number.POSITIVE_INFINITY),
  };
}
