/** The browser's half of the benchmark. */

import { data } from "./data.ts";
import { frame } from "./frame.ts";
import { gestures } from "./gestures.ts";

export const parts = { frame, gestures, data };

Object.assign(window, { parts });
