/** The text that is being written, kept over a reload. */

export interface Draft {
  version: 1;
  text: string;
  /** The text that a file or a sample last replaced. */
  replaced?: string;
  /** Where the caret was. */
  caret: number;
}

const KEY = "proxlab draft";

/** What storage refused. It lasts as long as the page, and so survives a visit to the lab. */
let unsaved: Draft | undefined;

export function loadDraft(): Draft | undefined {
  try {
    const draft = unsaved ?? JSON.parse(localStorage.getItem(KEY) ?? "null");
    return draft?.version === 1 && typeof draft.text === "string" ? draft : undefined;
  } catch {
    return undefined;
  }
}

function askBeforeLeaving(event: Event): void {
  event.preventDefault();
}

/** Says whether storage took it. If not, the browser asks before the page is closed. */
export function saveDraft(draft: Draft): boolean {
  try {
    localStorage.setItem(KEY, JSON.stringify(draft));
    unsaved = undefined;
    removeEventListener("beforeunload", askBeforeLeaving);
  } catch {
    unsaved = draft;
    addEventListener("beforeunload", askBeforeLeaving);
  }
  return unsaved === undefined;
}

/** Calls `changed` when another tab saves the draft, so that this one does not write an older text over it. */
export function watchDraft(changed: (draft: Draft) => void, signal: AbortSignal): void {
  const hear = ({ key }: StorageEvent): void => {
    const draft = key === KEY && loadDraft();
    if (draft) changed(draft);
  };
  addEventListener("storage", hear, { signal });
}
