/** The scenes and gestures that are measured. */

import type { Scene } from "../../www/types/api.ts";

export const PROBLEM = "minimize (x - 2)^2 + (y - 1)^2 subject to x^2 <= y, x + y <= 2, x^2 + y^2 <= 4";
export const SCENE = {
  problem: PROBLEM,
  start: [0, 0.5],
  method: "smoothed-penalty",
  view: { step: 1, window: { x: [-1, 2], y: [-0.5, 2.5] } },
} as Scene;

export const SLIDER = "[data-option] input[type=range]";
export const MOVES = 50;

/** What is taken hold of: the first slider, the editor, or a pixel of the level sets. */
export type Grip = "slider" | "editor" | [x: number, y: number];

export const GESTURES: [name: string, scene: Scene | string, views: string, Grip][] = [
  ["r, by its slider", SCENE, "", "slider"],
  ["pan", SCENE, "", [100, 700]],
  ["typed character", SCENE, "", "editor"],
  ["drag of the start", SCENE, "", [800 / 3, 1600 / 3]],
  ["barrier, with the central path", "central-path", "", "slider"],
  ["exterior penalty, with the image", "exact-threshold", "levels image", "slider"],
  ["multipliers, with the dual", "dual-proximal", "levels dual", "slider"],
  ["minimax, with the hull", "ulloa-1", "levels hull", "slider"],
  ["descent, with the search", "armijo", "levels search", "slider"],
  ["proximal, with the envelope", "over-relaxation", "levels envelope", "slider"],
  ["field, with its arrows", "two-firms", "", "slider"],
  ["splitting, with its dual", "admm-dual", "", "slider"],
];
