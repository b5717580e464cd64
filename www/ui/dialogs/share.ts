/** The link, and the snippets that put the scene into another page, with a preview. */

import { html, nothing, type TemplateResult } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { beside } from "#source";
import type { Session } from "../../state/session.ts";
import { type Model, tick, typed } from "../common.ts";
import { choice, dialog, selectAll, stateOf } from "./dialog.ts";
import { SCENE_FILE, saveScene } from "./files.ts";

interface State {
  /** `undefined` is the views on show. */
  views?: string[];
  /** The scene and the method for which `views` were ticked. */
  viewsOf?: string;
  /** Where a scene that is too large for a link will be published. `undefined` is beside proxlab's files. */
  sceneAddress?: string;
  controls: string;
  copied?: string;
}

const states = new WeakMap<Session, State>();
const MOST_CHARTS = 4;

function attributes(all: Record<string, string>): string {
  const escaped = (value: string): string =>
    value.replaceAll("&", "&amp;").replaceAll('"', "&quot;").replaceAll("<", "&lt;");
  return Object.entries(all)
    .map(([name, value]) => ` ${name}="${escaped(value)}"`)
    .join("");
}

export function shareDialog({ session, host, outline, now, t }: Model): TemplateResult {
  const [state, set] = stateOf<State>(states, session, () => ({ controls: "minimal" }));
  const offered: [string, string][] = [["levels", t("Main picture")], ...now.views];
  const viewsOf = `${session.scene.replacements} ${outline.method}`;
  const ticked = state.viewsOf === viewsOf ? state.views : undefined;
  const views = (ticked ?? ["levels", ...now.panels.map(({ id }) => id)]).filter((id) =>
    offered.some(([known]) => known === id),
  );
  const theme = host.getAttribute("theme") === "dark" ? "dark" : "light";
  const look = { views: views.join(","), controls: state.controls, lang: session.language, theme };
  const link = session.wasm.lab.link();

  // A page that was opened from disk has no files beside it that others could reach.
  const isPublished = beside(".").protocol.startsWith("http");
  const file = (name: string): string => (isPublished ? beside(name).href : name);
  const box = (label: string, text: string): TemplateResult => {
    const copy = async (event: Event): Promise<void> => {
      (event.target as Element).parentElement?.querySelector("input")?.select();
      await (navigator.clipboard?.writeText(text) ?? Promise.reject()).catch(() => document.execCommand("copy"));
      set({ copied: text });
    };
    return html`<div class="copy">
      <span>${label}</span><input type="text" readonly aria-label=${label} .value=${text} @focus=${selectAll} />
      <button class="plain" aria-live="polite" @click=${copy}>${state.copied === text ? t("Copied") : t("Copy")}</button>
    </div>`;
  };
  const src = link ? `#${link}` : state.sceneAddress?.trim() || file(SCENE_FILE);
  const query = new URLSearchParams(link ? look : { ...look, src }).toString().replaceAll("%2C", ",");
  const frame = {
    src: `${file("embed.html")}?${query}${link ? src : ""}`,
    title: "proxlab",
    width: "100%",
    height: state.controls === "none" ? "460" : "680",
  };
  const toggle = (id: string) => (on: boolean) => {
    const chosen = on ? [...views, id] : views.filter((other) => other !== id);
    if (chosen.length > 0 && chosen.filter((id) => id !== "levels").length <= MOST_CHARTS)
      set({ views: chosen, viewsOf });
    else set({});
  };
  const controls: [string, string][] = [
    ["full", t("all")],
    ["minimal", t("sliders and timeline")],
    ["none", t("none")],
  ];
  const asFile = html`<p class="note">${t("This scene is too large for a link. Save it, and publish the file at the address below, where both snippets look for it.")}
      <button class="link" @click=${() => saveScene(session)}>${t("Save the scene")}</button></p>
    <div class="copy"><span>${t("File")}</span><input type="text" aria-label=${t("Address of the scene file")} spellcheck="false" autocapitalize="off"
      .value=${state.sceneAddress ?? src} @input=${(event: Event) => set({ sceneAddress: typed(event) })} /></div>`;
  const draftNotice = html`<p class="notice" role="alert">${t("The text in the editor has an error, so it is not what is shared. This shares the last problem that could be read.")}</p>`;
  return dialog(
    session,
    t("Share"),
    html`${session.scene.draft === undefined ? nothing : draftNotice}${
      link ? box(t("Link"), `${isPublished ? file("index.html") : location.href.split("#")[0]}#${link}`) : asFile
    }
      ${box("iframe", `<iframe${attributes(frame)} style="border: 0" allowfullscreen></iframe>`)}
      ${box(t("Element"), `<script type="module"${attributes({ src: file("proxlab.js") })}></script> <prox-lab${attributes({ ...look, src })}></prox-lab>`)}
      <p class="note">${t("A Moodle Page takes the iframe; in a forum post, use the link.")}
        ${link ? t("On another site, the element needs this host to allow CORS (Access-Control-Allow-Origin).") : t("A host must allow CORS (Access-Control-Allow-Origin) if the element or the scene file is used from another site.")}
        ${isPublished ? nothing : t("Publish proxlab's files first, and put their address into the snippets.")}</p>
      <div class="row" role="group" aria-label=${t("Views")}>${offered.map(([id, name]) => tick(name, views.includes(id), toggle(id)))}
        ${tick(t("Table in place of the charts"), session.scene.showsTable, (table) => session.scene.setView({ table }))}</div>
      <div class="row">${choice(t("Controls"), controls, state.controls, (controls) => set({ controls }))}</div>
      <h3>${t("Preview")}</h3>
      <div class="stage" @proxlab-change=${stop} @proxlab-step=${stop} @proxlab-error=${stop} @keydown=${stop}>
        <prox-lab views=${look.views} controls=${look.controls} lang=${look.lang} theme=${theme} .scene=${guard([link, session.scene.changes], () => session.wasm.lab.scene())}></prox-lab>
      </div>`,
  );
}

/** What happens in the preview is not the element's own. */
function stop(event: Event): void {
  event.stopPropagation();
}
