import type { Page } from 'playwright-core';

interface TraceEvent {
  readonly name: string;
  readonly pid: number;
  readonly tid: number;
  /** In microseconds of the thread's own processor time. */
  readonly tdur?: number;
}

/** The processor time of each task on a Chromium page's main thread, in ms. Unlike wall time, a busy machine adds none. */
export async function mainThreadTasks(page: Page, work: () => Promise<unknown>): Promise<number[]> {
  const browser = page.context().browser();
  await browser?.startTracing(page, { categories: ['toplevel', 'blink.user_timing'] });
  await page.evaluate(() => performance.mark('main thread'));
  await work();
  const { traceEvents } = JSON.parse(String(await browser?.stopTracing())) as { traceEvents: TraceEvent[] };
  const main = traceEvents.find(({ name }) => name === 'main thread');
  return traceEvents
    .filter(({ pid, tid, name }) => pid === main?.pid && tid === main.tid && name.includes('RunTask'))
    .flatMap(({ tdur }) => (tdur === undefined ? [] : [tdur / 1000]));
}
