/** What the editor's buttons write into the text, and where. */

import type { Translate } from "../../i18n/language.ts";
import type { Scene } from "../../types/api.ts";
import type { Figure, Screen } from "../format/lesson.ts";
import { type Block, sectionsOf } from "../format/sections.ts";
import { blocksOf } from "../homework/block.ts";
import { sceneBlock } from "./scene-block.ts";
import type { LineEdit } from "./text-pane.ts";

function fenced(kind: string, ...lines: string[]): string {
  return `\`\`\`${kind}\n${lines.join("\n")}\n\`\`\`\n`;
}

function insertion(line: number, text: string): LineEdit {
  return { from: line, to: line, text };
}

/** The line of the first `##` after `line`, or the line past the end. */
function nextHeading(text: string, line: number): number {
  const headings = sectionsOf(text, ["scene"])
    .slice(1)
    .map(({ title }) => title.line);
  return headings.find((heading) => heading > line) ?? text.split("\n").length + 1;
}

/** What stands above `---`. */
function problemIn(block: Block): string | undefined {
  const [head, settings] = block.body.text.split(/^---[ \t]*$/m);
  return settings === undefined ? undefined : head?.trim();
}

/** Makes `scene` the figure of `screen`, in place of the one that it has. */
export function sceneOnView(text: string, screen: Screen, scene: Scene): LineEdit {
  const end = nextHeading(text, screen.line);
  const earlier = blocksOf(text, ["scene"]).filter(({ line }) => line < end);
  const own = earlier.find(({ line }) => line > screen.line);
  // The problem stays as it was written, since the scene on view has one student's numbers in it.
  const isSameProblem = JSON.stringify(scene.problem) === JSON.stringify(screen.figure.scene.problem);
  const head = isSameProblem ? earlier.map(problemIn).findLast(Boolean) : undefined;
  const keepsHead =
    head && !head.startsWith("{") && (head === scene.problem || blocksOf(text, ["homework"]).length > 0);
  const figure: Figure = { ...screen.figure, scene };
  const block = sceneBlock(figure, keepsHead ? head : undefined);
  if (!own) return insertion(screen.line + 1, `\n${block}`);
  return { from: own.line, to: own.line + own.lines.length + 1 + Number(own.isClosed), text: block };
}

/** A screen with this scene, after the one on view. */
export function newScreen(text: string, after: Screen | undefined, scene: Scene, t: Translate): LineEdit {
  const line = nextHeading(text, after?.line ?? Number.POSITIVE_INFINITY);
  const gap = text.split("\n")[line - 2]?.trim() ? "\n" : "";
  return insertion(line, `${gap}## ${t("A new screen")}\n\n${sceneBlock({ scene })}\n`);
}

export type TaskKind = "predict" | "exercise" | "question";

/** A task to fill in, at the end of the screen on view. */
export function newTask(text: string, screen: Screen, kind: TaskKind, t: Translate): LineEdit {
  const lines = {
    predict: [
      `ask: ${t("What will happen at the next step?")}`,
      `+ ${t("The right answer")}`,
      `- ${t("A wrong answer")}`,
      "show: step=2",
    ],
    exercise: [
      "change: start",
      "check: steps[0].x[0] > 7",
      `hint: ${t("Drag the start to the right.")}`,
      "solution: start=8,0",
      "done:",
    ],
    question: [
      `ask: ${t("Where is the solution?")}`,
      "answer: x",
      "tolerance: 0.01",
      "before: hide=solution step=0",
      "show: step=1000",
      "done:",
    ],
  };
  const line = nextHeading(text, screen.line);
  const gap = text.split("\n")[line - 2]?.trim() ? "\n" : "";
  return insertion(line, `${gap}${fenced(kind, ...lines[kind])}\n`);
}

/** A `homework` block before the first screen, with a range round each number that a scene defines with `let`. */
export function newHomework(text: string): LineEdit {
  const scenes = blocksOf(text, ["scene"]).map(({ body }) => body.text);
  const constants = [...scenes.join("\n").matchAll(/\b(?:let|seja) +([\p{L}\p{N}_]+) *= *(-?\d+(?:\.\d+)?)(?=\s|$)/gu)];
  const ranges = [...new Map(constants.map(([, name, value]) => [name, Number(value)]))].map(([name, value]) => {
    const step = 10 ** Math.floor(Math.log10(Math.abs(value) || 1)) / 10;
    const [low, high, by] = [value - 5 * step, value + 5 * step, step].map((end) => Number(end.toPrecision(10)));
    return `${name} = ${low} to ${high} by ${by}`;
  });
  return insertion(
    nextHeading(text, 0),
    `${fenced("homework", ...(ranges.length > 0 ? ranges : ["a = 1 to 5"]), "pass: 60%")}\n`,
  );
}
