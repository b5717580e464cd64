/** `proxlab-workbook.js`: a classic script with its wasm inside, which leaves the reader in a global. */

import initialise, { __wbg_reset_state, sheets } from "#workbook";
import { compileGzipped } from "../wasm/inlined.ts";
import type { Sheet } from "../wasm/workbook.ts";

const ready = initialise({ module_or_path: compileGzipped(WORKBOOK_WASM) });

globalThis.proxlabWorkbookReader = async (bytes): Promise<Sheet[]> => {
  await ready;
  try {
    return sheets(bytes).map(({ name, text }) => ({ name, text }));
  } finally {
    // A new instance gives back the memory that a large workbook took, and recovers from a trap.
    __wbg_reset_state();
  }
};
