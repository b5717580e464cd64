/** Writes a figure as the `scene` block that a person would type. */

import { translator } from "../../i18n/language.ts";
import type { Scene, View } from "../../types/api.ts";
import type { Figure } from "../format/lesson.ts";
import { applied } from "../format/settings.ts";

/** A drag leaves numbers of sixteen digits. These keep a thousandth of `size`, which is less than a pixel. */
function rounded(numbers: number[], size: number): number[] {
  const decimals = Math.min(100, Math.max(0, Math.ceil(3 - Math.log10(size))));
  return numbers.map((value) => Number(value.toFixed(decimals)));
}

function tidyView({ window, ...others }: View = {}): View {
  if (!window) return others;
  const size = window.x[1] - window.x[0];
  return { ...others, window: { x: rounded(window.x, size), y: rounded(window.y, size) } as View["window"] };
}

/** The shortest way to write one field that reads back as it is; `undefined` if there is none. */
function settingFor(scene: Scene, group: "options" | "view", name: string, value: unknown): string | undefined {
  const plain = name === "window" ? Object.values(value as object).join() : String(value).replace(/,\s+/g, ",");
  const wanted = JSON.stringify(value);
  const readsBack = (setting: string): boolean => {
    try {
      const read = applied(
        { scene: { problem: scene.problem }, line: 0 },
        { text: setting, line: 0 },
        translator("en"),
      );
      const found = Reflect.get(read.scene[group] ?? {}, name);
      // An option that was typed as the text "0.5" is as good as the number.
      return (
        JSON.stringify(found) === wanted || (group === "options" && found !== undefined && String(found) === plain)
      );
    } catch {
      return false;
    }
  };
  return [`${name}=${plain}`, `${group}.${name}=${plain}`, `${group}.${name}=${wanted}`].find(readsBack);
}

/** `head` stands for the problem, if the lesson already has its own way to write it. */
export function sceneBlock({ scene, views, controls }: Omit<Figure, "line">, head?: string): string {
  const { version: _, problem, method, start, options, view, ...others } = scene;
  const settings = [method && `method=${method}`];
  const saved: Record<string, unknown> = { ...others };
  for (const [group, fields] of [
    ["options", options ?? {}],
    ["view", tidyView(view)],
  ] as const) {
    const written = Object.entries(fields).flatMap(([name, value]) =>
      value === undefined || value === null ? [] : [settingFor(scene, group, name, value)],
    );
    if (written.every(Boolean)) settings.push(...written);
    else saved[group] = fields;
  }
  // A method among the settings would clear the options of a saved scene.
  if (saved.options) [saved.method, settings[0]] = [method, undefined];
  settings.push(
    start && `start=${start.join()}`,
    views && `views=${views.replace(/[\s,]+/g, ",")}`,
    controls && `controls=${controls.join()}`,
  );

  const isPlain = typeof problem === "string" && !/^\s*(\{|---|```|~~~|## )/m.test(problem);
  const json = JSON.stringify({ version: 1, problem, ...saved });
  const top = Object.keys(saved).length > 0 ? json : (head ?? (isPlain ? problem.trim() : json));
  return `\`\`\`scene\n${top}\n---\n${settings.filter(Boolean).join(" ")}\n\`\`\`\n`;
}
