/** Files in and out. */

import { beside } from "#source";
import { importFile } from "../../state/import.ts";
import type { Session } from "../../state/session.ts";

export const SCENE_FILE = "proxlab-scene.json";

export function pickFile(session: Session): void {
  const input = Object.assign(document.createElement("input"), { type: "file" });
  input.addEventListener("change", () => input.files?.[0] && importFile(session, input.files[0]));
  input.click();
}

/**
 * Whether the frames round this page let it save files, or print. A browser drops what is blocked without a word, and the
 * sandbox of a frame can be read only from its own origin.
 */
export function sandboxPermission(token: "allow-downloads" | "allow-modals"): "allowed" | "blocked" | "unknown" {
  for (let frame: Window = window; frame !== frame.parent; frame = frame.parent) {
    const owner = frameElementOf(frame);
    if (!owner) return "unknown";
    if (owner.hasAttribute("sandbox") && !owner.getAttribute("sandbox")?.toLowerCase().includes(token))
      return "blocked";
  }
  // A server can put a whole page in a sandbox too.
  return origin === "null" && location.protocol !== "file:" ? "unknown" : "allowed";
}

function frameElementOf(frame: Window): Element | null {
  try {
    return frame.frameElement;
  } catch {
    return null;
  }
}

export function downloadsMayBeBlocked(): boolean {
  return sandboxPermission("allow-downloads") !== "allowed";
}

export function download({ ui }: Session, name: string, content: BlobPart, type: string): void {
  const permission = sandboxPermission("allow-downloads");
  ui.update({ doubtfulDownload: permission === "allowed" ? undefined : permission });
  if (permission === "blocked") return;
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveScene(session: Session): void {
  download(session, SCENE_FILE, session.wasm.lab.scene(), "application/json");
}

/** `standalone.html`, with the scene in it. When that is the open page, it has kept its own source. */
export async function savePage(session: Session): Promise<void> {
  const fetched = async (): Promise<string | undefined> => {
    const response = await fetch(beside("standalone.html")).catch(() => undefined);
    return response?.ok ? response.text() : undefined;
  };
  const page: string = Reflect.get(globalThis, "proxlabPage") ?? (await fetched()) ?? "";
  const slot = /(<script id="scene" type="application\/json">)[^<]*/;
  if (!slot.test(page))
    return session.scene.refuse("dialog", { message: session.t("{} could not be loaded.", "standalone.html") });
  const scene = session.wasm.lab.scene().replaceAll("<", "\\u003c");
  download(
    session,
    "proxlab-page.html",
    page.replace(slot, (_, tag) => tag + scene),
    "text/html",
  );
}
