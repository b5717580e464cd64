/** `embed.html`: one element that fills a frame, set up from the address, and telling the parent how tall it would be. */

import { naturalHeight } from "../ui/fit.ts";

const lab = document.createElement("prox-lab");

function readAddress(): void {
  const query = new URLSearchParams(location.search);
  if (location.hash.length > 1) query.set("src", location.hash);
  for (const name of [
    "views",
    "hide",
    "controls",
    "lang",
    "theme",
    "preset",
    "problem",
    "method",
    "start",
    "options",
    "src",
  ]) {
    const value = query.get(name);
    if (value !== null) lab.setAttribute(name, value);
  }
  lab.lang ||= navigator.language;
  document.documentElement.lang = lab.lang;
}

let reported = 0;

/** The height that it takes when none is imposed, so a parent that grants it starts no loop. */
function reportHeight(): void {
  const height = naturalHeight(lab);
  if (height === reported || height === 0) return;
  reported = height;
  parent.postMessage({ type: "proxlab-height", height }, "*");
  // The message that learning platforms listen for.
  parent.postMessage(JSON.stringify({ subject: "lti.frameResize", height }), "*");
}

async function start(): Promise<void> {
  await customElements.whenDefined("prox-lab");
  await lab.ready;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const soon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(reportHeight, 100);
  };
  addEventListener("resize", soon);
  for (const type of ["proxlab-change", "proxlab-error"] as const) lab.addEventListener(type, soon);
  // Off screen it is not solved yet, and its words may take another line once it is.
  new IntersectionObserver(soon).observe(lab);
  reportHeight();
}

readAddress();
addEventListener("hashchange", readAddress);
document.querySelector("main")?.append(lab);
// In a sandbox, or from disk, the origin is opaque: modules and fetches then need headers that few hosts send.
const isOpaque = origin === "null" || location.protocol === "file:";
document.head.append(
  Object.assign(
    document.createElement("script"),
    isOpaque ? { src: "proxlab-classic.js" } : { src: "proxlab.js", type: "module" },
  ),
);
void start();
