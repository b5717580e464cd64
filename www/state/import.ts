/** Takes in what a user pastes, drops or picks: a table, a scene or a problem. */

import type { Source } from "./scene-store.ts";
import type { Session } from "./session.ts";

/** As in `src/scene/mod.rs`, which refuses a larger file. */
const MAX_FILE_BYTES = 64 * 2 ** 20;
/** So much of a refused file goes into the editor. It is past the limit of a problem, yet does not slow the box. */
const MAX_DRAFT_LENGTH = 30_000;

/** A file's text, in whichever encoding it has. `undefined` if it was refused. */
export function decodeText({ scene, wasm }: Session, source: Source, buffer: ArrayBuffer): string | undefined {
  return scene.attempt(source, () => new TextDecoder(wasm.engine.encodingOf(new Uint8Array(buffer))).decode(buffer));
}

/** Shows a table in the data dialog. */
export function importTable(session: Session, text: string): void {
  const { center, scale } = session.ui.table.choices;
  session.ui.update({ table: { text, choices: { center, scale } } });
  session.openDialog("data");
}

/** Opens a file as the table, the scene or the problem that it holds. */
export async function importFile(session: Session, file: File): Promise<void> {
  const { scene, ui, wasm, t } = session;
  const source = ui.dialog === "data" ? "dialog" : "scene";
  // One byte past the limit is enough to have the rest refused unread.
  const buffer = await file
    .slice(0, MAX_FILE_BYTES + 1)
    .arrayBuffer()
    .catch(() => undefined);
  if (!buffer) return scene.refuse(source, { message: t("{} could not be loaded.", file.name) });
  const text = decodeText(session, source, buffer);
  if (text === undefined) return;
  if (source === "dialog" || /\.[ct]sv$/i.test(file.name) || wasm.engine.looksLikeTable(text))
    importTable(session, text);
  else scene.open(() => text, { text: text.trimStart().startsWith("{") ? undefined : text.slice(0, MAX_DRAFT_LENGTH) });
}
