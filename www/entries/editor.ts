/** `proxlab-editor.js`: the app's page for writing a lesson, which it loads when that is first opened. */

import { LessonEditor } from "../lessons/editor/editor.ts";

if (!customElements.get("prox-lesson-editor")) customElements.define("prox-lesson-editor", LessonEditor);
