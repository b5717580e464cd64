/** Uses the wasm as the element would, to learn which functions run together. The wasm is cut up by that. */

import type { Lab } from "#wasm";
import { NOTHING } from "../../www/nothing.ts";
import type { Engine } from "../../www/program.ts";
import type { Description, MenuEntry, Outline } from "../../www/types.ts";
import { COMMON, PROBLEMS, TABLE, TYPOS } from "./samples.ts";

export interface Trial {
  /** The preset or the method that it stands for, if any. */
  name?: string;
  act: (engine: Engine) => void;
}

/** Stands for a canvas, its context and the measure of a word alike. */
class Blank {
  width = 9;
  height = 9;
}

function newCanvas(): HTMLCanvasElement {
  const canvas: object = new Proxy(new Blank(), { get: (blank, key) => Reflect.get(blank, key) ?? (() => canvas) });
  return canvas as HTMLCanvasElement;
}

const CANVASES = [newCanvas(), newCanvas(), newCanvas()];

/** Node has no canvas. Its clock becomes a counter, so that the cut does not depend on the machine. */
export function withStandIns<T>(act: () => T): T {
  let time = 0;
  Object.assign(globalThis, { CanvasRenderingContext2D: Blank, ImageData: Blank });
  performance.now = () => ++time;
  try {
    return act();
  } finally {
    Reflect.deleteProperty(performance, "now");
  }
}

/** False if the engine refuses. */
function isTaken(act: () => unknown): boolean {
  try {
    act();
    return true;
  } catch (thrown) {
    if (thrown instanceof Error) throw thrown;
    return false;
  }
}

function frame(lab: Lab, promises = false, width = 420, grain = 1): void {
  lab.work(400);
  lab.setGrain(grain);
  for (const [panel, canvas] of CANVASES.entries()) lab.paint(panel, canvas, width, 300, 1, 12);
  [lab.describe(promises), lab.outlineKey(), lab.canUndo(true), lab.edition(), lab.step(), lab.wantedStep()];
  if (lab.isSmall()) lab.scene();
}

function change(lab: Lab, act: () => void): void {
  lab.mark();
  isTaken(act);
  lab.remember();
  frame(lab);
}

function middle([low, high]: [number, number], isLogarithmic: boolean): string {
  return (isLogarithmic ? Math.sqrt(low * high) : (low + high) / 2).toPrecision(3);
}

function open(engine: Engine, scene: string): Lab {
  const lab = new engine.Lab(NOTHING);
  lab.setScene(scene);
  [lab.outline(), lab.showOnly(""), lab.setColours(0xffffff, 0x222222, 0x0055aa), lab.forgetCanvases()];
  frame(lab);
  return lab;
}

/** All that can be done without a menu, a tab or the editor: stepping, the sliders, and the pointer. */
function play(engine: Engine, scene: string): void {
  const lab = open(engine, scene);
  const [{ options, sliders }, now]: [Outline, Description] = [lab.outline(), lab.describe(false)];
  for (const step of [0, 1, 2, 500]) {
    change(lab, () => lab.setView(JSON.stringify({ step: lab.reach(step) })));
    lab.inWords();
  }
  lab.hold(true);
  for (const { name, range, log } of options.filter(({ prominent }) => prominent)) {
    const move = (value: unknown): void => change(lab, () => lab.setOption(name, JSON.stringify(String(value))));
    if (range && now.start) [...range, middle(range, log), now.options[name]].forEach(move);
  }
  for (const { name, range } of sliders) if (range) change(lab, () => lab.setSlider(name, String(range[1] / 2)));
  for (const panel of [0, 1, 2]) lab.grip(panel, 100, 100, 16);
  lab.readOut(100, 100);
  change(lab, () => lab.drag(0, 9, 9, true));
  // The corners are likely to lie outside the feasible set or the domain.
  for (const at of [5, 295]) change(lab, () => lab.drag(0, at, 300 - at, false));
  change(lab, () => lab.moveWindow(1.5, 100, 100, 9, 9));
  // A slow machine's cells are wider, as are those of a screen with fine pixels.
  frame(lab, false, 420, 3);
  lab.hold(false);
  [lab.trace(2), frame(lab, false, 760)];
  [lab.prepare(0, 500, 300, 1, 50), lab.sketch(0), lab.describeFigures()];
  lab.free();
}

function typed(engine: Engine, problem: string, method?: string, start?: string, options?: string): string {
  return engine.sceneFromAttributes(undefined, problem, method, start, options);
}

/** It goes into the core whole, so that the first example and its like need no piece. */
function first(engine: Engine): void {
  engine.caption(engine.presets()[0].id);
  engine.useLanguage(engine.addLanguage(Uint32Array.of(1), "um"));
  const blank = new engine.Lab(NOTHING);
  [blank.outline(), blank.work(100), blank.describe(false), blank.scene()];
  for (const text of TYPOS) isTaken(() => blank.setScene(typed(engine, text)));
  play(engine, engine.sceneFromAttributes());
  for (const problem of COMMON) {
    play(engine, typed(engine, problem));
    const lab = open(engine, typed(engine, problem, "smoothed-penalty", "0, 0.5", "r=0.5 beta=2"));
    change(lab, () => lab.setOption("r", "0.25"));
    lab.setScene(lab.scene());
    for (const steps of ["3", "12"]) change(lab, () => lab.setOption("max_steps", steps));
    // The editor is used before the other pieces have arrived.
    for (const text of [problem.replace("2", "2."), ...TYPOS, problem.replace("2", "2.5")])
      change(lab, () => lab.retype(text));
    // One number in two hundred is written by a slower route, and a pan makes four with each move.
    for (let i = 0; i < 200; i++) [lab.moveWindow(1.001, 100, 100, 1, 1), lab.scene()];
  }
}

/** What the tabs, the menus and the dialogs lead to. */
function rummage(engine: Engine, preset: string): Trial["act"][] {
  const on =
    (act: (lab: Lab, engine: Engine) => unknown) =>
    (engine: Engine): void =>
      void act(open(engine, engine.sceneFromAttributes(preset)), engine);
  const { views }: Description = new engine.Lab(engine.sceneFromAttributes(preset)).describe(false);
  return [
    on((lab) => [lab.setView('{"step":2}'), frame(lab, true)]),
    ...views.map(([id]) => on((lab) => [lab.showOnly(id), frame(lab)])),
  ];
}

const ERRANDS: ((lab: Lab, engine: Engine) => unknown)[] = [
  (lab, engine) => engine.sceneFromLink(`#${lab.link()}`),
  (lab, engine) => [engine.encodingOf(Uint8Array.of(120)), lab.setScene(lab.scene())],
  (lab) => lab.table(),
  (lab) => [lab.pin(), frame(lab), lab.comparison(), lab.unpin(0, true)],
  (lab) => [change(lab, () => lab.retype("min x^2 + y^2 st x + y >= 1")), lab.undo(false)],
  (lab) => [lab.setMethod("smoothed-penalty"), lab.setStart("1, 2"), lab.setOptions("r=2")],
  (lab) => [lab.svg(""), lab.record("csv"), lab.record("tex"), lab.record("json")],
  (lab, engine) => [engine.looksLikeTable(TABLE), engine.previewTable(TABLE, "{}"), lab.setTable(TABLE, "{}")],
];

/** `engine` is only asked what there is. */
export function trials(engine: Engine): Trial[] {
  const presets = (engine.presets() as MenuEntry[]).map(({ id }) => id);
  const outlineOf = (scene: string): Outline => new engine.Lab(scene).outline();
  const byMethod = new Map(presets.toReversed().map((id) => [outlineOf(engine.sceneFromAttributes(id)).method, id]));
  const withMethod = (method: string): Trial[] =>
    PROBLEMS.filter((problem) => isTaken(() => outlineOf(typed(engine, problem, method))))
      .slice(0, 2)
      .map((problem) => ({ name: method, act: (engine) => play(engine, typed(engine, problem, method)) }));
  return [
    { act: first },
    ...presets.map((name): Trial => ({ name, act: (engine) => play(engine, engine.sceneFromAttributes(name)) })),
    ...PROBLEMS.map((problem): Trial => ({ act: (engine) => play(engine, typed(engine, problem)) })),
    ...[...byMethod.keys()].flatMap(withMethod),
    ...[...byMethod.values()].flatMap((preset) => rummage(engine, preset)).map((act) => ({ act })),
    ...ERRANDS.map(
      (errand): Trial => ({ act: (engine) => errand(open(engine, engine.sceneFromAttributes()), engine) }),
    ),
  ];
}
