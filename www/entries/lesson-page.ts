/** Starts a downloaded lesson. `standalone.html` carries this for the editor to copy, and has no lesson of its own. */

import { startLessonPage } from "../lessons/homework/page.ts";

const data = document.getElementById("lesson-data")?.textContent;
if (data) startLessonPage(JSON.parse(data));
