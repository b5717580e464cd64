/** The formats and the element, as programs see them. The build makes the type declarations from this file. */

import type { Evaluations, Status, Step, Trace, ViewState } from "#wasm";

export type { Evaluations, Status, Step, Trace };
export type OptionValue = number | string | boolean | number[];

export interface View extends Omit<ViewState, "window"> {
  /** The part of the plane that must be visible. With none, or `null`, the path is framed. */
  window?: ViewState["window"] | null;
}

/** A matrix and a response, given or generated. Rust reads this and `Scene` by hand, so they are not generated. */
export interface Data {
  M?: number[][];
  b?: number[];
  random?: { rows?: number; columns: number; nonzero?: number; noise?: number; seed?: number };
  names?: string[];
  response?: string;
  center?: boolean;
  scale?: boolean;
}

/** Iterates that were computed elsewhere. The first is the start. */
export interface Path {
  name?: string;
  x: (number | null)[][];
  /** How the numbers were rounded. With neither, that is read from the numbers themselves. */
  decimals?: number | number[];
  digits?: number;
}

export interface Scene {
  version?: number;
  problem: string | { lasso: Data & { alpha?: number; A?: number[][] | "differences" } } | { basis_pursuit: Data };
  method?: string;
  options?: Record<string, OptionValue>;
  start?: number[];
  paths?: Path[];
  view?: View;
}

export interface ProxLabElement extends HTMLElement {
  /** Settles once there is a picture, or a reason why there is none. Off screen, the picture waits to be seen. */
  readonly ready: Promise<void>;
  /** Everything that determines the picture; `null` while there is none. It may be set to JSON or to a link too. */
  get scene(): Scene | null;
  set scene(scene: Scene | string | null);
  /** The run up to the step on view. */
  readonly trace: Trace | null;
  step(): void;
  back(): void;
  reset(): void;
  /** Returns to the scene that the page gave the element, by its attributes, its content or `scene`. */
  restore(): void;
  /** Goes to the last step. A long run is taken in slices, so the page stays alive. */
  run(): Promise<void>;
  /** A value that is refused changes nothing, and is reported by `proxlab-error`. */
  setOption(name: string, value: OptionValue): void;
  /** Paints all pending changes now, at full quality. */
  draw(): void;
}

declare global {
  interface HTMLElementTagNameMap {
    "prox-lab": ProxLabElement;
  }

  interface GlobalEventHandlersEventMap {
    "proxlab-step": CustomEvent<{ step: number }>;
    "proxlab-change": CustomEvent<object>;
    "proxlab-error": CustomEvent<{ message: string; line?: number; column?: number; text?: string }>;
  }
}
