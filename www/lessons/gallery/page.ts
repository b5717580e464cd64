/** The gallery: every example with its thumbnail, under a search and a button for each group. */

import { html, nothing, render, type TemplateResult } from "lit-html";
import { typeset } from "../../ui/typeset.ts";
import type { Example, LessonHost } from "../host.ts";
import styles from "./gallery.css";
import { type Place, storedPlace, storePlace } from "./place.ts";
import { matches } from "./search.ts";
import { paintWhenSeen } from "./thumbnails.ts";

/** In milliseconds. Browsers refuse more than a few changes to their history a second. */
const STORE_AFTER = 300;

const sheet = new CSSStyleSheet();
sheet.replaceSync(styles);

class Gallery {
  readonly root = Object.assign(document.createElement("div"), { className: "gallery" });
  readonly #host: LessonHost;
  readonly #examples: Example[];
  readonly #place: Place = storedPlace();
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(host: LessonHost) {
    this.#host = host;
    this.#examples = host.examples();
    this.#render();
    paintWhenSeen(this.root.querySelectorAll("canvas"), host);
  }

  /** Call once `root` is in the page. */
  enter(): void {
    const { example, scrollY } = this.#place;
    const opened = [...this.root.querySelectorAll("a")].find((link) => link.hash === `#example/${example}`);
    document.title = `${this.#host.t("Gallery")} · proxlab`;
    (opened ?? this.root.querySelector("h1"))?.focus({ preventScroll: true });
    scrollTo(0, scrollY);
    const listening = new AbortController();
    const whileOpen = (act: () => void) => (): void => (this.root.isConnected ? act() : listening.abort());
    const { signal } = listening;
    addEventListener(
      "scroll",
      whileOpen(() => this.#storeSoon()),
      { signal },
    );
    // Any click may be on a link that leads away.
    addEventListener(
      "click",
      whileOpen(() => this.#store()),
      { signal },
    );
  }

  #store(): void {
    if (this.root.isConnected) storePlace({ ...this.#place, scrollY });
  }

  #storeSoon(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#store(), STORE_AFTER);
  }

  #search(query: string): void {
    this.#place.query = query;
    this.#render();
    scrollTo(0, 0);
    this.#storeSoon();
  }

  #jumpTo(group: number): void {
    const heading = this.root.querySelectorAll("h2")[group];
    const bar = this.root.querySelector(".finder") as HTMLElement;
    // Where the bar ends once it has stuck to the top.
    const barEnd = Number.parseFloat(getComputedStyle(bar).top) + bar.offsetHeight;
    heading?.focus({ preventScroll: true });
    scrollBy(0, (heading?.parentElement?.getBoundingClientRect().top ?? 0) - barEnd);
  }

  /** What the search leaves out is only hidden, and so keeps its thumbnail. */
  #render(): void {
    const { t } = this.#host;
    const found = this.#examples.filter((example) => matches(example, this.#place.query));
    const groups = [...new Set(this.#examples.map(({ group }) => group))];
    const isEmpty = (name: string): boolean => !found.some(({ group }) => group === name);
    const card = (example: Example): TemplateResult =>
      html`<li ?hidden=${!found.includes(example)}><a href="#example/${example.id}" @click=${() => (this.#place.example = example.id)}>
        <canvas aria-hidden="true" data-preset=${example.id}></canvas><b>${example.name}</b>${typeset(example.captionHtml)}
      </a></li>`;
    const section = (name: string): TemplateResult =>
      html`<section ?hidden=${isEmpty(name)}>
        <h2 tabindex="-1">${name}</h2>
        <ul class="cards">${this.#examples.filter(({ group }) => group === name).map(card)}</ul>
      </section>`;
    const jump = (name: string, group: number): TemplateResult =>
      html`<button ?disabled=${isEmpty(name)} @click=${() => this.#jumpTo(group)}>${name}</button>`;
    const page = html`<div class="finder">
        <h1 tabindex="-1">${t("Gallery")}</h1>
        <input type="search" aria-label=${t("Search the examples")} placeholder=${t("A method or a topic, such as ADMM")}
          spellcheck="false" autocapitalize="off" .value=${this.#place.query}
          @input=${(event: Event) => this.#search((event.target as HTMLInputElement).value)} />
        <span role="status">${t("{} of {}", found.length, this.#examples.length)}</span>
        <div class="jumps" role="group" aria-label=${t("Groups")}>${groups.map(jump)}</div>
      </div>
      ${groups.map(section)}${found.length === 0 ? html`<p>${t("No example has all of these words.")}</p>` : nothing}`;
    render(page, this.root);
  }
}

/** The caller puts it into the page at once. It then takes the title, the focus, and the place that the reader left. */
export function galleryPage(host: LessonHost): HTMLElement {
  if (!document.adoptedStyleSheets.includes(sheet))
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
  const gallery = new Gallery(host);
  queueMicrotask(() => gallery.enter());
  return gallery.root;
}
