/**
 * Fits the element into a height that its page imposes, so that the controls stay in view. CSS cannot ask whether a
 * height is imposed, so the layouts of `styles/fit.css` are tried in turn and measured.
 */

/** The figures at their own sizes; shrunk to the room that is left; side by side in one row; or one at a time. */
type Fit = "natural" | "shrunk" | "row" | "single";

/** In pixels. A canvas that is smaller has no room for its axes and labels. */
const SMALLEST = { main: { width: 240, height: 220 }, chart: { width: 200, height: 110 } };

/** A presentation is laid out in at least so many pixels, and then scaled up to fill the screen. */
const SLIDE = { width: 730, height: 548 };
/** A presentation that does not fit is tried again at this share of its scale. */
const SCALE_STEP = 0.95;
/** The least share of a presentation's height that its figures must have. */
const FIGURES_SHARE = 0.6;

/** A picture that covers more of the window than this would leave too little room for the controls beneath it. */
const STICKY_SHARE = 0.6;

/** What each element's present fit was chosen for. While that stays, roomier fits are not tried again. */
const chosenFor = new WeakMap<Element, string>();

/** With `isTight`, the controls give up all that they can spare. */
function setFit(lab: HTMLElement, fit: Fit, isTight = false): void {
  if (lab.dataset.fit !== fit) lab.dataset.fit = fit;
  lab.toggleAttribute("data-boxed", fit !== "natural");
  lab.toggleAttribute("data-tight", isTight);
}

function scaleOf(lab: HTMLElement): number {
  return Number(lab.style.getPropertyValue("--scale") || 1);
}

function setScale(lab: HTMLElement, scale: number): void {
  lab.style.setProperty("--scale", String(Math.max(1, scale)));
}

function overflows(box: Element): boolean {
  return box.scrollHeight > box.clientHeight + 1;
}

function smallest(canvas: HTMLCanvasElement): { width: number; height: number } {
  return canvas.closest(".main") ? SMALLEST.main : SMALLEST.chart;
}

function isWideEnough(canvas: HTMLCanvasElement): boolean {
  return canvas.clientWidth >= smallest(canvas).width;
}

function isLegible(canvas: HTMLCanvasElement): boolean {
  return isWideEnough(canvas) && canvas.clientHeight >= smallest(canvas).height;
}

/** Lowers the scale until all is in view, and says whether it is. So no problem or method needs a size of its own. */
function scaleToFit(host: HTMLElement, lab: HTMLElement, canvases: HTMLCanvasElement[]): boolean {
  const [figures, statement] = [lab.querySelector(".figures"), lab.querySelector(".statement")];
  const fits = (): boolean =>
    ![host, ...lab.querySelectorAll(".main .checklist")].some(overflows) &&
    canvases.every(isLegible) &&
    (!figures || figures.clientHeight >= FIGURES_SHARE * lab.clientHeight) &&
    (!statement || statement.scrollWidth <= statement.clientWidth + 1);
  while (!fits()) {
    if (scaleOf(lab) === 1) return false;
    setScale(lab, SCALE_STEP * scaleOf(lab));
  }
  return true;
}

/** In one column, the large figure stays at the top of the window while the controls pass beneath it. */
function stickPicture(host: HTMLElement, lab: HTMLElement): void {
  // Of a figure with a checklist, only the picture stays.
  const candidates = [...lab.querySelectorAll<HTMLElement>(".main, .main .canvas")];
  const picture = candidates.findLast((box) => getComputedStyle(box).position === "sticky");
  const sticks = picture !== undefined && !overflows(host) && picture.offsetHeight <= STICKY_SHARE * innerHeight;
  host.toggleAttribute("data-sticky-picture", sticks);
}

/** `content` changes when the element shows something else, for which a roomier fit may do. */
export function fitToBox(root: ShadowRoot, content: string): void {
  const [host, lab] = [root.host as HTMLElement, root.querySelector<HTMLElement>(".lab")];
  if (!lab) return;
  const canvases = [...lab.querySelectorAll<HTMLCanvasElement>("figure canvas[data-panel]")];
  const isPresenting = lab.classList.contains("presenting");
  const circumstances = (): string =>
    [host.offsetWidth, host.offsetHeight, lab.className, canvases.length, content].join();
  if (chosenFor.get(lab) !== circumstances()) {
    setFit(lab, "natural");
    setScale(lab, isPresenting ? Math.min(host.offsetWidth / SLIDE.width, host.offsetHeight / SLIDE.height) : 1);
  }
  const height = host.offsetHeight;
  const is = (fit: Fit): boolean => lab.dataset.fit === fit;
  if (is("natural") && (isPresenting ? !scaleToFit(host, lab, canvases) : overflows(host))) setFit(lab, "shrunk");
  if (is("shrunk") && (overflows(host) || !canvases.every(isLegible)))
    setFit(lab, lab.classList.contains("compact") ? "row" : "single");
  // A figure on its own would be no higher than it is in the row.
  if (is("row") && !canvases.every(isWideEnough)) setFit(lab, "single");
  const isTooLow = ({ clientWidth, clientHeight }: Element): boolean =>
    clientWidth > 0 && clientHeight < SMALLEST.chart.height;
  if ((is("row") || is("single")) && (overflows(host) || canvases.some(isTooLow))) setFit(lab, "single", true);
  // If the element has shrunk along with its content, it has only a `max-height`, and is left to scroll.
  if (host.offsetHeight !== height) setFit(lab, "natural");
  chosenFor.set(lab, circumstances());
  stickPicture(host, lab);
}

/** The height that the element would take if none were imposed. */
export function naturalHeight(host: HTMLElement): number {
  const lab = host.shadowRoot?.querySelector<HTMLElement>(".lab");
  if (!lab) return 0;
  const [fit, isTight] = [(lab.dataset.fit ?? "natural") as Fit, lab.hasAttribute("data-tight")];
  const imposed = host.style.height;
  setFit(lab, "natural");
  host.style.height = "auto";
  const { height } = host.getBoundingClientRect();
  setFit(lab, fit, isTight);
  host.style.height = imposed;
  return Math.ceil(height);
}
