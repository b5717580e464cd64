/**
 * Finds how long input was kept waiting, from a trace of the browser. The page cannot tell by itself: it is not told
 * of long tasks in which no script ran, such as layout and the handing over of canvases.
 */

import type { Browser, Page } from "playwright-core";

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** In microseconds. */
  ts: number;
  dur?: number;
}

/** What `act` returns, and the milliseconds of the longest task in each stretch that the page marks. */
export async function withBlocks<T>(page: Page, act: () => Promise<T>): Promise<[T, number[]]> {
  const browser = page.context().browser() as Browser;
  await browser.startTracing(page, { categories: ["toplevel", "blink.user_timing"] });
  const result = await act();
  const events: TraceEvent[] = JSON.parse((await browser.stopTracing()).toString()).traceEvents;
  const marks = (name: string): TraceEvent[] =>
    events.filter((event) => event.name === name).sort((a, b) => a.ts - b.ts);
  const ends = marks("watch ends");
  const longest = marks("watch begins").map((begin, i) => {
    const isWithin = ({ name, pid, tid, ts, dur = 0 }: TraceEvent): boolean =>
      name.endsWith("RunTask") &&
      pid === begin.pid &&
      tid === begin.tid &&
      ts + dur > begin.ts &&
      ts + dur < (ends[i]?.ts ?? 0);
    const tasks = events.filter(isWithin);
    if (tasks.length === 0) throw new Error("the trace has no tasks");
    return tasks.reduce((most, { dur = 0 }) => Math.max(most, dur / 1000), 0);
  });
  return [result, longest];
}
