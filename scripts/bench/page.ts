/** The browser's half of the benchmark. */

import { frame } from "./frame.ts";
import { drags, gestures } from "./gestures.ts";
import { data, growth } from "./growth.ts";

export const parts = { frame, gestures, drags, growth, data };

Object.assign(window, { parts });
