/** The link, and the snippets that put the scene into another page, with a preview. */

import { html, nothing, type TemplateResult } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { beside } from "#source";
import type { Session } from "../../state/session.ts";
import { type Model, tick } from "../common.ts";
import { choice, dialog, stateOf } from "./dialog.ts";
import { saveScene } from "./files.ts";

interface State {
  /** `undefined` is the views on show. */
  views?: string[];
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

export function shareDialog({ session, host, now, t }: Model): TemplateResult {
  const [state, set] = stateOf<State>(states, session, () => ({ controls: "minimal" }));
  const offered: [string, string][] = [["levels", t("Main picture")], ...now.views];
  const views = (state.views ?? ["levels", ...now.panels.map(({ id }) => id)]).filter((id) =>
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
      <span>${label}</span><input type="text" readonly aria-label=${label} .value=${text} @focus=${(event: Event) => (event.target as HTMLInputElement).select()} />
      <button class="plain" aria-live="polite" @click=${copy}>${state.copied === text ? t("Copied") : t("Copy")}</button>
    </div>`;
  };
  const src = link ? `#${link}` : "proxlab-scene.json";
  const query = new URLSearchParams(link ? look : { ...look, src }).toString().replaceAll("%2C", ",");
  const frame = {
    src: `${file("embed.html")}?${query}${link ? src : ""}`,
    title: "proxlab",
    width: "100%",
    height: state.controls === "none" ? "460" : "680",
  };
  const toggle = (id: string) => (on: boolean) => {
    const chosen = on ? [...views, id] : views.filter((other) => other !== id);
    if (chosen.length > 0 && chosen.filter((id) => id !== "levels").length <= MOST_CHARTS) set({ views: chosen });
    else set({});
  };
  const controls: [string, string][] = [
    ["full", t("all")],
    ["minimal", t("sliders and timeline")],
    ["none", t("none")],
  ];
  return dialog(
    session,
    t("Share"),
    html`${
      link
        ? box(t("Link"), `${isPublished ? file("index.html") : location.href.split("#")[0]}#${link}`)
        : html`<p class="note">${t("This scene is too large for a link. Share it as a file; the snippets expect that file beside their page.")}
            <button class="link" @click=${() => saveScene(session)}>${t("Save the scene")}</button></p>`
    }
      ${box("iframe", `<iframe${attributes(frame)} style="border: 0" allowfullscreen></iframe>`)}
      ${box(t("Element"), `<script type="module"${attributes({ src: file("proxlab.js") })}></script> <prox-lab${attributes({ ...look, src })}></prox-lab>`)}
      <p class="note">${t("Learning platforms take only the iframe.")} ${isPublished ? nothing : t("Publish proxlab's files first, and put their address into the snippets.")}</p>
      <div class="row" role="group" aria-label=${t("Views")}>${offered.map(([id, name]) => tick(name, views.includes(id), toggle(id)))}</div>
      <div class="row">${choice(t("Controls"), controls, state.controls, (controls) => set({ controls }))}</div>
      <h3>${t("Preview")}</h3>
      <div class="stage" @proxlab-change=${stop} @proxlab-step=${stop} @proxlab-error=${stop} @keydown=${stop}>
        <prox-lab views=${look.views} controls=${look.controls} lang=${look.lang} theme=${theme} .scene=${guard([link], () => session.wasm.lab.scene())}></prox-lab>
      </div>`,
  );
}

/** What happens in the preview is not the element's own. */
function stop(event: Event): void {
  event.stopPropagation();
}
