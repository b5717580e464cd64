/** Takes in what a user pastes, drops or picks: a table, a workbook, a scene or a problem. */

import { loadWorkbookReader } from "../wasm/workbook.ts";
import type { Source } from "./scene-store.ts";
import type { Session } from "./session.ts";
import type { TableDraft } from "./ui-state.ts";

/** As in `src/scene/mod.rs`, which refuses a larger file. */
const MAX_FILE_BYTES = 64 * 2 ** 20;
/** So much of a refused file goes into the editor. It is past the limit of a problem, yet does not slow the box. */
const MAX_DRAFT_LENGTH = 30_000;

/** A file's text, in whichever encoding it has. `undefined` if it was refused. */
export function decodeText({ scene, wasm }: Session, source: Source, buffer: ArrayBuffer): string | undefined {
  return scene.attempt(source, () => new TextDecoder(wasm.engine.encodingOf(new Uint8Array(buffer))).decode(buffer));
}

/** Shows a table in the data dialog. Of what was said about the last one, only centring and scaling still apply. */
export function importTable(session: Session, text: string, workbook?: TableDraft["workbook"]): void {
  const { center, scale } = session.ui.table.options;
  // In the open dialog, the user may already have said what is coming.
  const { holds, name } = session.ui.dialog === "data" ? session.ui.table : ({} as Partial<TableDraft>);
  session.ui.update({ table: { text, options: { center, scale }, workbook, holds, name } });
  session.openDialog("data");
}

/** Whether `text` is a table, a matrix, or the log of a program that solves the problem on view. */
export function isTableOrIterates({ scene, wasm }: Session, text: string): boolean {
  return wasm.engine.looksLikeTable(text) || (!scene.blank && wasm.lab.holdsIterates(text));
}

/** Shows the first sheet of a workbook that holds numbers. The dialog offers the others. */
async function importWorkbook(session: Session, source: Source, bytes: Uint8Array): Promise<void> {
  const { scene, t } = session;
  const refuse = (cause: string): void =>
    scene.refuse(source, { message: `${cause} ${t("Save the sheet as CSV, or copy its cells.")}` });
  const read = await loadWorkbookReader();
  if (!read) return refuse(t("This is a workbook, and its reader could not be downloaded."));
  const sheets = await read(bytes).catch(() => undefined);
  if (!sheets) return refuse(t("This file cannot be read as a workbook."));
  if (!sheets[0]) return scene.refuse(source, { message: t("The workbook holds no numbers.") });
  importTable(session, sheets[0].text, { sheets, chosen: 0 });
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
  const bytes = new Uint8Array(buffer);
  if (wasm.engine.isWorkbook(bytes.subarray(0, 8))) return importWorkbook(session, source, bytes);
  const text = decodeText(session, source, buffer);
  if (text === undefined) return;
  if (source === "dialog" || /\.[ct]sv$/i.test(file.name) || isTableOrIterates(session, text))
    importTable(session, text);
  else scene.open(() => text, { text: text.trimStart().startsWith("{") ? undefined : text.slice(0, MAX_DRAFT_LENGTH) });
}
