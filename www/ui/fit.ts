/**
 * Fits the element into a height that its page imposes, so that the controls stay in view. CSS cannot ask whether a
 * height is imposed, so the layouts of `styles/fit.css` are tried in turn and measured.
 */

/** The figures at their own sizes; shrunk to the room that is left; side by side in one row; or one at a time. */
type Fit = "natural" | "shrunk" | "row" | "single";

/** In pixels. A canvas that is smaller has no room for its axes and labels. */
const SMALLEST = { main: { width: 240, height: 220 }, chart: { width: 200, height: 110 } };

/** What each element's present fit was chosen for. While that stays, roomier fits are not tried again. */
const chosenFor = new WeakMap<Element, string>();

function setFit(lab: HTMLElement, fit: Fit): void {
  if (lab.dataset.fit === fit) return;
  lab.dataset.fit = fit;
  lab.toggleAttribute("data-boxed", fit !== "natural");
}

function overflows(host: Element): boolean {
  return host.scrollHeight > host.clientHeight + 1;
}

function smallest({ dataset }: HTMLCanvasElement): { width: number; height: number } {
  return dataset.panel === "0" ? SMALLEST.main : SMALLEST.chart;
}

function isWideEnough(canvas: HTMLCanvasElement): boolean {
  return canvas.clientWidth >= smallest(canvas).width;
}

function isLegible(canvas: HTMLCanvasElement): boolean {
  return isWideEnough(canvas) && canvas.clientHeight >= smallest(canvas).height;
}

export function fitToBox(root: ShadowRoot): void {
  const [host, lab] = [root.host as HTMLElement, root.querySelector<HTMLElement>(".lab")];
  if (!lab) return;
  const canvases = [...lab.querySelectorAll("canvas")];
  const use = (fit: Fit): void => setFit(lab, fit);
  const circumstances = (): string => [host.offsetWidth, host.offsetHeight, lab.className, canvases.length].join();
  if (chosenFor.get(lab) !== circumstances()) use("natural");
  const height = host.offsetHeight;
  if (lab.dataset.fit === "natural" && overflows(host)) use("shrunk");
  if (lab.dataset.fit === "shrunk" && (overflows(host) || !canvases.every(isLegible)))
    use(lab.classList.contains("compact") ? "row" : "single");
  // A figure on its own would be no higher than it is in the row.
  if (lab.dataset.fit === "row" && !canvases.every(isWideEnough)) use("single");
  // If the element has shrunk along with its content, it has only a `max-height`, and is left to scroll.
  if (host.offsetHeight !== height) use("natural");
  chosenFor.set(lab, circumstances());
}

/** The height that the element would take if none were imposed. */
export function naturalHeight(host: HTMLElement): number {
  const lab = host.shadowRoot?.querySelector<HTMLElement>(".lab");
  if (!lab) return 0;
  const [fit, imposed] = [(lab.dataset.fit ?? "natural") as Fit, host.style.height];
  setFit(lab, "natural");
  host.style.height = "auto";
  const { height } = host.getBoundingClientRect();
  setFit(lab, fit);
  host.style.height = imposed;
  return Math.ceil(height);
}
