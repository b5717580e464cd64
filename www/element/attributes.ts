/** From an element's attributes and content to its scene. */

import { decodeText } from "../state/import.ts";
import type { Session } from "../state/session.ts";
import type { Engine } from "../wasm/engine.ts";

export const SCENE_ATTRIBUTES = ["preset", "problem", "method", "start", "options", "src"];

/** The element's text, with the line ends that an editor's tags stand for; `undefined` if markup has eaten some. */
export function contentOf(node: Node): string | undefined {
  if (node instanceof Text) return node.data;
  if (!(node instanceof Element) || node.slot) return "";
  if (node instanceof HTMLScriptElement) return node.text;
  const isBlock = ["prox-lab", "br", "p", "div", "pre"].includes(node.localName);
  const isPlain =
    node.localName === "code" || (node.localName === "span" && !node.matches("[class*=katex], [class*=MathJax]"));
  const inside = [...node.childNodes].map(contentOf);
  return (isBlock || isPlain) && !inside.includes(undefined) ? inside.join("") + (isBlock ? "\n" : "") : undefined;
}

/** Without the indentation that it has in the page. */
function outdented(text: string): string {
  const indents = text.match(/^[ \t]*(?=\S)/gm)?.map((indent) => indent.length) ?? [0];
  return text.replace(new RegExp(`^[ \\t]{${indents.reduce((a, b) => Math.min(a, b))}}`, "gm"), "").trim();
}

/** The text of the file that `src` names. A `src` that holds a link is its own text. */
async function fileOf(session: Session, src: string): Promise<string | undefined> {
  const response = await fetch(src).catch(() => undefined);
  if (response?.ok) return decodeText(session, "scene", await response.arrayBuffer());
  return void session.scene.refuse("scene", { message: session.t("{} could not be loaded.", src) });
}

/** Once the element has a scene, everything but a file is opened before this returns. */
export async function openAttributes(host: Element, session: Session, content: string | undefined): Promise<void> {
  const { t } = session;
  const [preset, problem, method, start, options, src] = SCENE_ATTRIBUTES.map(
    (name) => host.getAttribute(name) ?? undefined,
  );
  if (content === undefined && problem === undefined) {
    const message = t(
      "The page took part of this problem for markup. Write “<” as “&lt;”, or give the text in the attribute “problem”.",
    );
    return session.scene.refuse("scene", { message });
  }
  const own = outdented(content ?? "") || undefined;
  const isLink = src !== undefined && /^#|#v\d+\./.test(src);
  let file = own?.startsWith("{") ? own : undefined;
  const text = problem ?? (file ? undefined : own);
  if (src && !isLink) {
    file = await fileOf(session, src);
    if (file === undefined || host.getAttribute("src") !== src) return;
  }
  const isPreset = (text ?? method ?? src ?? file) === undefined;
  const scene = (engine: Engine): string =>
    engine.sceneFromAttributes(preset, text, method, start, options, isLink ? engine.sceneFromLink(src) : file);
  session.original.open(() => scene(session.wasm.engine), { preset: isPreset ? (preset ?? "") : undefined, text });
}

/** Applies a new value of `problem`, `method`, `start` or `options`, and leaves the rest of the scene as it is. */
export function applyAttribute({ scene, original }: Session, name: string, value: string): void {
  original.amend(name, (options) => {
    if (name === "problem") scene.retype(value, options);
    else if (name === "method") scene.change("scene", (lab) => lab.setMethod(value), options);
    else if (name === "start") scene.change("scene", (lab) => lab.setStart(value), options);
    else scene.change("scene", (lab) => lab.setOptions(value), options);
  });
}
