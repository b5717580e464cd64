/**
 * The module of the Python package's widget; `python/proxlab/_widget.py` is its other half. anywidget sends this
 * module with every widget, so it is small. The element is large, so each page asks the kernel for it once.
 */

import type { ProxLabElement, Scene } from "../types/api.ts";

interface Traits {
  scene: Scene;
  views: string;
  controls: string;
  lang: string;
  theme: string;
  height: string;
  _figure: DataView<ArrayBuffer>;
}

/** The kernel's answer. Each name has a gzipped buffer. */
interface Delivery {
  page: string;
  names: string[];
}

/** The part of anywidget's model that is used. */
interface Model {
  get<Name extends keyof Traits>(name: Name): Traits[Name];
  set(name: "scene", value: Scene): void;
  save_changes(): void;
  send(request: { page: string }): void;
  on(event: `change:${keyof Traits}`, listener: () => void): void;
  on(event: "msg:custom", listener: (delivery: Delivery, buffers: DataView<ArrayBuffer>[]) => void): void;
}

declare global {
  /** What the kernel knows this page by. Each widget has a module of its own, so they share it through a global. */
  var proxlabPageId: string | undefined;
}

const ELEMENT = "proxlab-classic.js";
const ATTRIBUTES = ["views", "controls", "lang", "theme"] as const;
/** A drag changes the scene at every frame, and the kernel hears of it this often. */
const REPORT_MS = 100;

async function addressOf(gzipped: DataView<ArrayBuffer> | undefined, type: string): Promise<string> {
  const stream = new Blob(gzipped ? [gzipped] : []).stream().pipeThrough(new DecompressionStream("gzip"));
  return URL.createObjectURL(new Blob([await new Response(stream).arrayBuffer()], { type }));
}

async function defineElement({ names }: Delivery, buffers: DataView<ArrayBuffer>[]): Promise<void> {
  const files: Record<string, string> = {};
  for (const [i, name] of names.entries())
    files[name] = await addressOf(buffers[i], name.endsWith(".js") ? "text/javascript" : "text/html");
  globalThis.proxlabFiles ??= files;
  await import(String(files[ELEMENT]));
}

function initialize({ model }: { model: Model }): void {
  if (customElements.get("prox-lab")) return;
  globalThis.proxlabPageId ??= crypto.getRandomValues(new Uint32Array(2)).join("-");
  model.on("msg:custom", (delivery, buffers) => {
    if (delivery.page === proxlabPageId) void defineElement(delivery, buffers);
  });
}

/** Keeps the element's scene and the model's the same. */
function followScene(model: Model, lab: ProxLabElement): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  /** While one side is being told of a change, what it then announces is only an echo. */
  let isTelling = false;
  const tell = (act: () => void): void => {
    if (isTelling) return;
    clearTimeout(timer);
    timer = undefined;
    isTelling = true;
    try {
      act();
    } finally {
      isTelling = false;
    }
  };
  const tellModel = (): void => {
    const scene = lab.scene;
    if (scene) model.set("scene", scene);
    model.save_changes();
  };
  const tellElement = (): void => tell(() => (lab.scene = model.get("scene")));
  tellElement();
  model.on("change:scene", tellElement);
  void lab.ready.then(() => {
    for (const type of ["proxlab-change", "proxlab-step"])
      lab.addEventListener(type, () => {
        if (!isTelling) timer ??= setTimeout(() => tell(tellModel), REPORT_MS);
      });
  });
}

function liveElement(model: Model): ProxLabElement {
  const lab = document.createElement("prox-lab");
  const applyLook = (): void => {
    for (const name of ATTRIBUTES)
      if (model.get(name)) lab.setAttribute(name, model.get(name));
      else lab.removeAttribute(name);
    lab.style.height = model.get("height");
  };
  applyLook();
  for (const name of [...ATTRIBUTES, "height"] as const) model.on(`change:${name}`, applyLook);
  followScene(model, lab);
  return lab;
}

/** A busy kernel answers late, and an exported page has none. Until the element is there, the figure is shown. */
async function fill(model: Model, host: HTMLElement): Promise<void> {
  if (!customElements.get("prox-lab")) {
    if (model.get("_figure")?.byteLength) {
      const figure = new Image();
      figure.src = await addressOf(model.get("_figure"), "image/svg+xml");
      figure.alt = "proxlab";
      figure.style.maxWidth = "100%";
      host.replaceChildren(figure);
    }
    model.send({ page: String(proxlabPageId) });
    await customElements.whenDefined("prox-lab");
  }
  host.replaceChildren(liveElement(model));
}

function render({ model, el }: { model: Model; el: HTMLElement }): void {
  // In a box of widgets it would otherwise have no width.
  el.style.width = "100%";
  void fill(model, el);
}

export default { initialize, render };
