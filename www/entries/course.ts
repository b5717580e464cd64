/** `proxlab-course.js`: the app's pages of lessons, which it loads when they are first opened. */

import { pages } from "../lessons/learn.ts";
import { defineProxLesson } from "../lessons/player/element.ts";

defineProxLesson();
globalThis.proxlabCoursePages = pages();
