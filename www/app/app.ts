/** The full app round the element: its address, its language and theme, and the way to the lessons. */

import { insideOf } from "../inside.ts";
import { languageOf } from "../language.ts";
import { Address } from "./address.ts";

const lab = document.querySelector("prox-lab") as HTMLElementTagNameMap["prox-lab"];
const learn = document.getElementById("learn") as HTMLElement;

/** Storage may be forbidden, and then nothing is remembered. */
function remembered(name: string, value?: string): string | undefined {
  try {
    if (value) localStorage.setItem(`proxlab ${name}`, value);
    return localStorage.getItem(`proxlab ${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

function followLook(): void {
  document.documentElement.lang = lab.lang;
  document.documentElement.dataset.theme = lab.getAttribute("theme") ?? "";
}

async function start(): Promise<void> {
  const inside = await insideOf(lab);
  if (!inside) return;
  const { session, loadPart } = inside;
  const address = new Address(session);
  let wasLearning = false;
  const route = async (): Promise<void> => {
    const { hash } = location;
    const isLearning = /^#(lessons|gallery|lesson\/)/.test(hash);
    [lab.hidden, learn.hidden] = [isLearning, !isLearning];
    for (const link of lab.querySelectorAll("a")) link.textContent = session.t("Lessons");
    if (!isLearning) {
      if (wasLearning) learn.replaceChildren();
      document.title = "proxlab";
      wasLearning = false;
      if (hash.startsWith("#example/")) {
        history.replaceState(null, "", "#");
        session.openPreset(hash.slice(9));
      }
      return address.read();
    }
    address.leave();
    wasLearning = true;
    const part = await loadPart(`lessons-${session.language}`).catch(() => undefined);
    if (!part) learn.textContent = session.t("{} could not be loaded.", `proxlab-lessons-${session.language}.js`);
    else if (hash === location.hash) part.show(learn, session, hash);
  };
  // Assigning to the hash fires this too.
  addEventListener("popstate", route);
  new MutationObserver(async (changes) => {
    for (const { attributeName: name } of changes) remembered(name ?? "", lab.getAttribute(name ?? "") ?? undefined);
    followLook();
    if (lab.lang !== "en") await loadPart("pt-BR").catch(() => {});
    setTimeout(route);
  }).observe(lab, { attributeFilter: ["lang", "theme"] });
  const saved = document.getElementById("scene")?.textContent?.trim();
  if (saved && location.hash.length <= 1) session.replace("scene", (lab) => lab.setScene(saved), undefined, false);
  await route();
}

// This runs before the element is defined, so it never loads a language that is not wanted.
const query = new URLSearchParams(location.search);
lab.lang = languageOf(query.get("lang") ?? remembered("lang") ?? navigator.language);
lab.setAttribute("theme", query.get("theme") ?? remembered("theme") ?? "auto");
followLook();
void start();
