/** The menu of methods, by family and with those that fit first, and a search that knows their other names. */

import { html, nothing, type TemplateResult } from "lit-html";
import type { MenuEntry } from "#wasm";
import { type Choice, iconButton, type Model, menu } from "./common.ts";

/** Without case, accents, spaces or dashes, so that "forward backward" finds "forward–backward". */
function folded(text: string): string {
  return text
    .normalize("NFD")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toLowerCase();
}

interface Match {
  entry: MenuEntry;
  /** The other name that matched, if its own did not. */
  otherName?: string;
  /** Lower is better: a whole name, the start of one, or any part. */
  rank: number;
}

function search(entries: MenuEntry[], typed: string): Match[] {
  const query = folded(typed);
  const rankOf = (name: string): number =>
    [folded(name) === query, folded(name).startsWith(query), folded(name).includes(query), true].indexOf(true);
  const best = (entry: MenuEntry): Match[] => {
    const own = [entry.name, entry.id, entry.group, entry.authors].map((name) => ({ entry, rank: rankOf(name) }));
    const others = entry.otherNames.map((otherName) => ({ entry, otherName, rank: rankOf(otherName) }));
    return [...own, ...others].sort((a, b) => a.rank - b.rank).filter((match, i) => i === 0 && match.rank < 3);
  };
  return entries.flatMap(best).sort((a, b) => a.rank - b.rank);
}

export function methodMenu({ session, outline, t }: Model): TemplateResult {
  const fits = ({ id }: MenuEntry): boolean => !outline.misfits.includes(id);
  const families = [...new Set(outline.methods.map(({ group }) => group))];
  const byFamily = families.flatMap((family) => outline.methods.filter(({ group }) => group === family));
  const ordered = [...byFamily.filter(fits), ...byFamily.filter((entry) => !fits(entry))];
  const choiceOf = (entry: MenuEntry): Choice =>
    fits(entry)
      ? entry
      : {
          ...entry,
          name: t("{} (does not fit)", entry.name),
          group: t("{}, for other problems", entry.group),
          muted: true,
        };
  const setQuery = (methodQuery: string | undefined): void => session.ui.update({ methodQuery });
  const choose = (id: string): void => {
    if (session.scene.change("option method", (lab) => lab.setMethod(id))) session.scene.preset = undefined;
  };
  const query = session.ui.methodQuery;
  const matches = query ? search(ordered, query).slice(0, 6) : [];
  const close = (event: Event): void => {
    const place = (event.currentTarget as HTMLElement).closest(".method");
    setQuery(undefined);
    place?.querySelector("select")?.focus();
  };
  const take = (event: Event, id: string): void => {
    close(event);
    choose(id);
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.key === "Escape") {
      event.stopPropagation();
      close(event);
    } else if (event.key === "Enter" && event.target instanceof HTMLInputElement && matches[0]) {
      take(event, matches[0].entry.id);
    }
  };
  const toggle = (event: Event): void => {
    const place = (event.currentTarget as HTMLElement).closest(".method");
    setQuery(query === undefined ? "" : undefined);
    // The box exists once the next frame has drawn the controls.
    const focus = (frames: number): void => {
      const box = place?.querySelector("input");
      if (box) box.focus();
      else if (frames > 0) requestAnimationFrame(() => focus(frames - 1));
    };
    if (query === undefined) focus(10);
  };
  const result = ({ entry, otherName }: Match): TemplateResult =>
    html`<li><button class="link" @click=${(event: Event) => take(event, entry.id)}>${choiceOf(entry).name}</button>
      ${otherName ? html`<span class="credit">${otherName}</span>` : nothing}</li>`;
  const finder = html`<div class="method-search" role="search" @keydown=${onKey}>
    <input type="text" inputmode="search" aria-label=${t("Search the list")} placeholder=${t("A name, such as ISTA or Uzawa")}
      spellcheck="false" autocapitalize="off" @input=${(event: Event) => setQuery((event.target as HTMLInputElement).value)} />
    <ul aria-live="polite">${matches.map(result)}${query && matches.length === 0 ? html`<li class="credit">${t("No method goes by that name.")}</li>` : nothing}</ul>
  </div>`;
  return html`<div class="method-menu">
      ${menu(t("Method"), ordered.map(choiceOf), outline.method, choose)}${iconButton("search", t("Search the list"), toggle)}
    </div>${query === undefined ? nothing : finder}`;
}
