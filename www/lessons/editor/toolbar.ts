/** The editor's buttons and menus. */

import { html, nothing, type TemplateResult } from "lit-html";
import type { Translate } from "../../i18n/language.ts";
import type { Format } from "./files.ts";
import type { TaskKind } from "./insertions.ts";

export type Sample = "lesson" | "homework";

export interface Commands {
  openFile(): void;
  openSample(sample: Sample): void;
  /** There is none until a file or a sample has replaced a text. */
  bringBack: (() => void) | undefined;
  insertSceneOnView(): void;
  insertLabScene(): void;
  insertTask(kind: TaskKind): void;
  /** There is none once the lesson is homework. */
  insertHomework: (() => void) | undefined;
  download(format: Format): void;
}

type Item = [label: string, act: (() => void) | undefined];

function menu(label: string, items: Item[]): TemplateResult {
  const close = (event: Event): void => (event.currentTarget as Element).removeAttribute("open");
  const leave = (event: FocusEvent): void => {
    if (event.relatedTarget && !(event.currentTarget as Element).contains(event.relatedTarget as Node)) close(event);
  };
  const choose = (event: Event, act: () => void): void => {
    const details = (event.target as Element).closest("details");
    details?.removeAttribute("open");
    details?.querySelector("summary")?.focus();
    act();
  };
  const item = ([label, act]: Item): unknown =>
    act ? html`<button @click=${(event: Event) => choose(event, act)}>${label}</button>` : nothing;
  return html`<details class="menu" @focusout=${leave} @keydown=${(event: KeyboardEvent) => event.key === "Escape" && close(event)}>
    <summary>${label}</summary>
    <div>${items.map(item)}</div>
  </details>`;
}

export function toolbar(commands: Commands, t: Translate): TemplateResult {
  return html`${menu(t("Open"), [
    [t("A file…"), commands.openFile],
    [t("The sample lesson"), () => commands.openSample("lesson")],
    [t("The sample homework"), () => commands.openSample("homework")],
    [t("The text that was replaced"), commands.bringBack],
  ])}
    ${menu(t("Insert"), [
      [t("A screen with the lab's scene"), commands.insertLabScene],
      [t("A prediction"), () => commands.insertTask("predict")],
      [t("An exercise"), () => commands.insertTask("exercise")],
      [t("A question"), () => commands.insertTask("question")],
      [t("Other numbers for each student"), commands.insertHomework],
    ])}
    ${menu(t("Download"), [
      [t("The text (Markdown)"), () => commands.download("markdown")],
      [t("One page that works from disk (HTML)"), () => commands.download("page")],
      [t("A package for a gradebook (SCORM 1.2)"), () => commands.download("scorm")],
    ])}
    <button @click=${commands.insertSceneOnView}>${t("Insert the scene on view")}</button>`;
}
