/** Files in and out. */

import { beside } from "#source";
import { importFile } from "../../state/import.ts";
import type { Session } from "../../state/session.ts";

export function pickFile(session: Session): void {
  const input = Object.assign(document.createElement("input"), { type: "file" });
  input.addEventListener("change", () => input.files?.[0] && importFile(session, input.files[0]));
  input.click();
}

export function download(name: string, content: BlobPart, type: string): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveScene({ wasm }: Session): void {
  download("proxlab-scene.json", wasm.lab.scene(), "application/json");
}

/** `standalone.html`, with the scene in it. When that is the open page, it has kept its own source. */
export async function savePage(session: Session): Promise<void> {
  const fetched = async (): Promise<string | undefined> => {
    const response = await fetch(beside("standalone.html")).catch(() => undefined);
    return response?.ok ? response.text() : undefined;
  };
  const page: string = Reflect.get(globalThis, "proxlabPage") ?? (await fetched()) ?? "";
  const slot = /(?<=<script id="scene" type="application\/json">)[^<]*/;
  if (!slot.test(page))
    return session.scene.refuse("dialog", { message: session.t("{} could not be loaded.", "standalone.html") });
  const scene = session.wasm.lab.scene().replaceAll("<", "\\u003c");
  download(
    "proxlab-page.html",
    page.replace(slot, () => scene),
    "text/html",
  );
}
