/** The browser's half of the benchmark. */

import { frame } from "./frame.ts";
import { gestures, styles } from "./gestures.ts";
import { data, growth } from "./growth.ts";

export const parts = { frame, gestures, styles, growth, data };

Object.assign(window, { parts });
