/** Carries over a reload what the address does not hold: text that is not yet a problem, and a table not yet fitted. */

import type { Session } from "../state/session.ts";
import type { UiState } from "../state/ui-state.ts";
import type { Address, Entry } from "./address.ts";

/** In `sessionStorage`, which belongs to one tab and ends with it. */
const KEY = "proxlab unsaved work";

interface UnsavedWork {
  version: 1;
  /** The address that it belongs to. */
  hash: string;
  /** The address before that. A reload opens it, if the address was rewritten after the reload had begun. */
  earlierHash?: string;
  /** The last changes, if the address had not yet followed them. */
  entry?: Entry;
  draft?: string;
  /** What the data dialog held, if it was open. */
  table?: UiState["table"];
}

/** A phone may discard a hidden page without unloading it, so the work is stored whenever the page is hidden. */
export function keepUnsavedWork({ scene, ui }: Session, address: Address): void {
  const store = (): void => {
    const work: UnsavedWork = { version: 1, hash: location.hash, earlierHash: address.earlierHash, draft: scene.draft };
    const table = ui.dialog === "data" ? ui.table : undefined;
    // Storage may be forbidden, or have room only for the draft.
    try {
      sessionStorage.setItem(KEY, JSON.stringify(work));
      sessionStorage.setItem(KEY, JSON.stringify({ ...work, entry: address.unwritten, table }));
    } catch {}
  };
  addEventListener("pagehide", store);
  document.addEventListener("visibilitychange", () => document.hidden && store());
}

/** `undefined` unless the user has come back to the very page that they left. A link that is opened anew starts clean. */
export function storedWork(): UnsavedWork | undefined {
  try {
    const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    const work: UnsavedWork | null = JSON.parse(sessionStorage.getItem(KEY) ?? "null");
    if (navigation?.type === "navigate" || work?.version !== 1) return undefined;
    if (work.hash === location.hash) return work;
    const isBehind = navigation?.type === "reload" && work.earlierHash === location.hash;
    return isBehind ? { ...work, entry: work.entry ?? { hash: work.hash, state: history.state } } : undefined;
  } catch {
    return undefined;
  }
}

/** Call once the scene of the address is open. */
export function resumeWork(session: Session, { draft, table }: UnsavedWork): void {
  if (draft !== undefined) session.scene.retype(draft);
  if (table) session.ui.update({ table, dialog: "data" });
}
