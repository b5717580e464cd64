/** The reader of Excel and OpenDocument workbooks. It is large and seldom needed, so it is a script of its own. */

import { beside } from "#source";
import { runScript } from "./script-tag.ts";

export interface Sheet {
  name: string;
  /** Its cells, separated by tabs. */
  text: string;
}

/** Gives the sheets that hold numbers, and rejects a file that is no workbook. */
export type WorkbookReader = (bytes: Uint8Array) => Promise<Sheet[]>;

declare global {
  var proxlabWorkbookReader: WorkbookReader | undefined;
}

/** `undefined` if it cannot be had: the network is down, or the page stands alone. */
export async function loadWorkbookReader(): Promise<WorkbookReader | undefined> {
  if (!globalThis.proxlabWorkbookReader) await runScript(beside("proxlab-workbook.js").href).catch(() => {});
  return globalThis.proxlabWorkbookReader;
}
