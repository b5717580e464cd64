/** Reports to a learning management system through the run-time API of SCORM 1.2, and keeps the progress there. */

import type { Progress, ProgressStore } from "../player/progress.ts";
import { allTasks, scoreOf } from "./marks.ts";
import { fromSuspendData, toSuspendData } from "./suspend-data.ts";
import type { Variant } from "./variant.ts";

/** The standard has each call return a string, but some systems return a boolean. */
interface Api {
  LMSInitialize(empty: ""): unknown;
  LMSGetValue(name: string): unknown;
  LMSSetValue(name: string, value: string): unknown;
  LMSCommit(empty: ""): unknown;
  LMSFinish(empty: ""): unknown;
}

/** The LMS puts it on a frame round the lesson, or round the window that opened the lesson. */
export function findApi(from: Window | null = window, mayAskOpener = true): Api | undefined {
  for (let frame = from; frame; frame = frame === frame.parent ? null : frame.parent) {
    try {
      const api = Reflect.get(frame, "API");
      if (api?.LMSInitialize) return api;
    } catch {
      // A frame of another origin cannot be asked.
    }
  }
  return mayAskOpener ? findApi(from?.top?.opener ?? null, false) : undefined;
}

function succeeds(call: () => unknown): boolean {
  try {
    return String(call()) === "true";
  } catch {
    return false;
  }
}

/** As `HHHH:MM:SS`. */
function timespan(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  const padded = (value: number, digits: number): string => String(Math.floor(value)).padStart(digits, "0");
  return `${padded(Math.min(seconds / 3600, 9999), 4)}:${padded((seconds / 60) % 60, 2)}:${padded(seconds % 60, 2)}`;
}

export interface SessionListener {
  /** The lesson that is being played, once it has been read. */
  lesson(): Variant | undefined;
  /** After each report: whether the LMS took it. */
  reported(isSaved: boolean): void;
}

/** One visit, from `LMSInitialize` to `LMSFinish`. */
export class ScormSession implements ProgressStore {
  readonly #api: Api;
  readonly #listener: SessionListener;
  readonly #began = Date.now();
  /** A review, or a visit without credit, leaves the record as it is. */
  readonly #counts: boolean;
  /** What the LMS already has is never lowered, even if the answers behind it are lost or the lesson has changed. */
  readonly #earlierScore: number;
  #progress: Progress | undefined;
  #isOpen = true;

  /** `undefined` if the LMS refuses. */
  static begin(api: Api, listener: SessionListener): ScormSession | undefined {
    // After a reload of the frame alone, some systems refuse a second start and go on with the first.
    const isStarted =
      succeeds(() => api.LMSInitialize("")) || succeeds(() => Boolean(api.LMSGetValue("cmi.core.student_id")));
    return isStarted ? new ScormSession(api, listener) : undefined;
  }

  private constructor(api: Api, listener: SessionListener) {
    [this.#api, this.#listener] = [api, listener];
    this.#counts = this.#get("cmi.core.lesson_mode") !== "review" && this.#get("cmi.core.credit") !== "no-credit";
    this.#earlierScore = Number(this.#get("cmi.core.score.raw")) || 0;
    this.#progress = fromSuspendData(this.#get("cmi.suspend_data"));
    if (!this.#counts) return;
    // Otherwise the LMS would take a visit with no answers for a completed lesson.
    if (["", "not attempted"].includes(this.#get("cmi.core.lesson_status")))
      this.#set("cmi.core.lesson_status", "incomplete");
    this.#set("cmi.core.exit", "suspend");
  }

  get student(): string {
    return this.#get("cmi.core.student_id") || this.#get("cmi.core.student_name");
  }

  load(): Progress | undefined {
    return this.#progress;
  }

  save(_id: string, progress: Progress): void {
    this.#progress = progress;
    const lesson = this.#listener.lesson();
    if (lesson && this.#counts && this.#isOpen) this.#listener.reported(succeeds(() => this.#report(lesson, progress)));
  }

  /** Ends the visit. A lesson of one screen and no task has nothing to save before this. */
  finish(progress: Progress | undefined): void {
    if (!this.#isOpen) return;
    if (progress) this.save("", progress);
    this.#isOpen = false;
    succeeds(() => this.#api.LMSFinish(""));
  }

  /** Every answer is committed at once, since a browser may send nothing while a page closes. */
  #report(lesson: Variant, progress: Progress): boolean {
    const { percent, available, status } = scoreOf(lesson, progress);
    // Answers to tasks that an earlier edition of the lesson had would only take room.
    const ids = new Set(allTasks(lesson).map(({ id }) => id));
    const answers = Object.fromEntries(Object.entries(progress.answers).filter(([id]) => ids.has(id)));
    const values: Record<string, string> = {
      "cmi.suspend_data": toSuspendData({ ...progress, answers }),
      "cmi.core.lesson_location": String(progress.screen),
      "cmi.core.session_time": timespan(Date.now() - this.#began),
    };
    if (percent >= this.#earlierScore) {
      // The visit began as incomplete, and turning back a screen does not undo a finished lesson.
      if (status !== "incomplete") values["cmi.core.lesson_status"] = status;
      if (available > 0 && Object.keys(answers).length > 0)
        Object.assign(values, {
          "cmi.core.score.min": "0",
          "cmi.core.score.max": "100",
          "cmi.core.score.raw": String(percent),
        });
    }
    const results = Object.entries(values).map(([name, value]) => this.#set(name, value));
    return succeeds(() => this.#api.LMSCommit("")) && results.every(Boolean);
  }

  #get(name: string): string {
    return String(this.#api.LMSGetValue(name) ?? "");
  }

  #set(name: string, value: string): boolean {
    return succeeds(() => this.#api.LMSSetValue(name, value));
  }
}
