/** A student's progress as SCORM 1.2's `cmi.suspend_data`, which holds only 4,096 characters. */

import type { Answer, Progress } from "../player/progress.ts";

export const SUSPEND_DATA_LIMIT = 4096;

/** With no `given`, an answer takes at most 17 characters, so this many always fit. */
export const MOST_TASKS = 200;

/** The id of the task, whether it is wrong (0), right (1) or given up (2), the tries, and what was given. */
type Entry = [id: string, outcome: number, tries: number, given?: string];
type Packed = [version: 1, screen: number, answers: Entry[], figures?: Progress["figures"]];

/** In ASCII, since an LMS may count bytes or keep another encoding; and without what it might take for HTML. */
function serialised(packed: Packed): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(packed).replace(/[^ -~]|[<>&']/g, escaped);
}

/** What does not fit is left out: first the student's figures, then the longest of the typed answers. Marks never are. */
export function toSuspendData({ screen, answers, figures }: Progress): string {
  const entries = Object.entries(answers).map(([id, { right, gaveUp, tries = 0, given }]): Entry => {
    const outcome = right ? 1 : gaveUp ? 2 : 0;
    return given === undefined ? [id, outcome, Math.min(tries, 99)] : [id, outcome, Math.min(tries, 99), given];
  });
  const longestLast = [...entries].sort((a, b) => (a[3]?.length ?? -1) - (b[3]?.length ?? -1));
  const kept = Object.entries(figures ?? {});
  for (;;) {
    const data = serialised([1, screen, entries, Object.fromEntries(kept)]);
    if (data.length <= SUSPEND_DATA_LIMIT) return data;
    if (kept.shift()) continue;
    const longest = longestLast.pop();
    if (!longest) throw new RangeError(`${entries.length} answers do not fit in ${SUSPEND_DATA_LIMIT} characters.`);
    longest.length = 3;
  }
}

/** `undefined` for a first visit, and for data that is damaged or of another version. */
export function fromSuspendData(data: string): Progress | undefined {
  try {
    const [version, screen, entries, figures]: Packed = JSON.parse(data);
    if (version !== 1 || !Number.isInteger(screen)) return undefined;
    const answers = entries.map(([id, outcome, tries, given]): [string, Answer] => [
      id,
      {
        right: outcome === 1,
        ...(outcome === 2 && { gaveUp: true }),
        ...(tries > 0 && { tries }),
        ...(given !== undefined && { given }),
      },
    ]);
    return { version, screen, answers: Object.fromEntries(answers), figures };
  } catch {
    return undefined;
  }
}
