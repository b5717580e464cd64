/** The menu of everything else. */

import { html, nothing, type TemplateResult } from "lit-html";
import { LANGUAGES } from "../../i18n/language.ts";
import type { Model } from "../common.ts";
import { isFullScreen, offersFullScreen, present, setFullScreen } from "../present.ts";
import { choice, close, dialog } from "./dialog.ts";
import { downloadsMayBeBlocked, pickFile, savePage, saveScene } from "./files.ts";

export function moreDialog({ session, host, t }: Model): TemplateResult {
  const item = (label: string, act: () => unknown, needsScene = true, stays = false): TemplateResult =>
    html`<button class="plain" ?disabled=${needsScene && session.scene.blank} @click=${(event: Event) => {
      if (!stays) close(event);
      act();
    }}>${label}</button>`;
  const fullScreen = item(isFullScreen(host) ? t("Leave full screen") : t("Full screen"), () =>
    setFullScreen(host, session, !isFullScreen(host)),
  );
  const keys = [
    ["← → Home End", t("step")],
    [t("Space"), t("play or pause")],
    [t("Shift + arrows"), t("move the start, or a chart's marker")],
    [t("Ctrl + arrows"), t("pan")],
    ["+ − 0", t("zoom in, zoom out, fit")],
    ["V", t("enlarge the next view")],
    ["Ctrl + Z, Ctrl + Y", t("undo, redo")],
  ];
  const themes: [string, string][] = [
    ["auto", t("as the system")],
    ["light", t("light")],
    ["dark", t("dark")],
  ];
  return dialog(
    session,
    t("More"),
    html`<div class="items">
        ${item(t("Export…"), () => session.openDialog("export"), true, true)}${item(t("Download as a page"), () => savePage(session), true, true)}
        ${item(t("Save the scene"), () => saveScene(session), true, downloadsMayBeBlocked())}${item(t("Open a file…"), () => pickFile(session), false)}
        ${item(t("Present"), () => present(host, session, true))}
        ${offersFullScreen() ? fullScreen : nothing}
      </div>
      <div class="row">
        ${choice(t("Language"), Object.entries(LANGUAGES), session.language, (id) => host.setAttribute("lang", id))}
        ${choice(t("Theme"), themes, host.getAttribute("theme") ?? "light", (id) => host.setAttribute("theme", id))}
      </div>
      <h3>${t("Keys, with a picture in focus")}</h3>
      <dl>${keys.map(([key, meaning]) => html`<dt>${key}</dt><dd>${meaning}</dd>`)}</dl>`,
  );
}
