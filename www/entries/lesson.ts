/** `proxlab-lesson.js` and `proxlab-lesson-classic.js`: defines `<prox-lesson>`. It needs `<prox-lab>` too. */

import { defineProxLesson, ProxLesson } from "../lessons/player/element.ts";

export { ProxLesson };

defineProxLesson();
