/** Files in and out. */

import type { Session } from "../session.ts";

export function pickFile(session: Session): void {
  const input = Object.assign(document.createElement("input"), { type: "file" });
  input.addEventListener("change", () => input.files?.[0] && session.takeFile(input.files[0]));
  input.click();
}

export function download(name: string, content: BlobPart, type: string): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveScene({ lab }: Session): void {
  download("proxlab-scene.json", lab.scene(), "application/json");
}

/** `standalone.html`, with the scene in it. When that is the open page, it has kept its own source. */
export async function savePage(session: Session): Promise<void> {
  const fetched = async (): Promise<string | undefined> => {
    const response = await fetch(session.beside("standalone.html")).catch(() => undefined);
    return response?.ok ? response.text() : undefined;
  };
  const page: string = Reflect.get(globalThis, "proxlabPage") ?? (await fetched()) ?? "";
  const slot = /(?<=<script id="scene" type="application\/json">)[^<]*/;
  if (!slot.test(page))
    return session.refuse("dialog", { message: session.t("{} could not be loaded.", "standalone.html") });
  const scene = session.lab.scene().replaceAll("<", "\\u003c");
  download(
    "proxlab-page.html",
    page.replace(slot, () => scene),
    "text/html",
  );
}
