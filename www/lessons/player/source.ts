/** From the attributes and the content of `<prox-lesson>` to the text of its lesson. */

export interface LessonSource {
  text: string;
  /** The text of the lesson that it translates. */
  original?: string;
  /** Under which its progress is stored. Without one, the page's address and the lesson's title serve. */
  id?: string;
  /** The address from which its pictures and links are taken. */
  base?: string;
}

/** Its message is the address. */
export class LoadError extends Error {}

/** UTF-8, or what an editor on Windows may have saved. */
export function decode(bytes: ArrayBuffer): string {
  const [first, second] = new Uint8Array(bytes);
  const marked = first === 0xff && second === 0xfe ? "utf-16le" : first === 0xfe && second === 0xff ? "utf-16be" : "";
  try {
    return new TextDecoder(marked || "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

async function fetchText(address: string): Promise<string> {
  try {
    const response = await fetch(address);
    if (response.ok) return decode(await response.arrayBuffer());
  } catch {}
  throw new LoadError(address);
}

/** Without the indentation that it has in the page. Its first line is the first that is not blank. */
function outdented(text: string): string {
  const lines = text.replace(/^\s*\n/, "");
  return lines.replace(new RegExp(`^[ \\t]{0,${lines.search(/\S|$/)}}`, "gm"), "");
}

/** `undefined` if the element has no lesson yet. A translation shares its progress with its original. */
export async function sourceOf(element: Element): Promise<LessonSource | undefined> {
  const [src, original] = [element.getAttribute("src"), element.getAttribute("original")];
  // A classic script may define the element before the parser has come to its content.
  if (!src && document.readyState === "loading")
    await new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve, { once: true }));
  const inside = element.querySelector('script[type="text/markdown"]')?.textContent;
  if (!src && !inside) return undefined;
  const [text, originalText] = await Promise.all([
    src ? fetchText(src) : outdented(inside ?? ""),
    original ? fetchText(original) : undefined,
  ]);
  const absolute = (address: string | null): string | undefined =>
    address ? new URL(address, document.baseURI).href : undefined;
  return { text, original: originalText, id: absolute(original || src), base: absolute(src) };
}
