// Measures an entry without showing it.
import { recordingOfResult } from '../../../crt/files/refit.js';
import { readTrace } from '../../../crt/files/trace-csv.js';
import { MeasuredTrace } from '../../../crt/fit/measured-trace.js';
import type { Source } from '../../../io/source.js';
import type { Task } from '../parts/activity.js';
import { sharedWorker } from '../parts/element.js';
import { AUTOMATIC, type Entry } from './entry.js';
import { fitTraces, type Fitted, type FittableTrace } from './fitting.js';
import { settingsOfResult, type Settings } from './settings.js';

/** An archive's own result, which stands until a setting is changed. */
export async function readArchive(source: Source): Promise<Fitted> {
  const result = await (await sharedWorker()).crt.load(source);
  const trace = new MeasuredTrace(recordingOfResult(result), result.channel);
  const outcome = { trace, range: [result.fromTime, result.toTime], result, warnings: result.warnings } as const;
  return { traces: [trace], outcomes: [outcome], chosen: 0, settings: settingsOfResult(result) };
}

/** The traces that a new fit takes. One that was kept over a reload knows less than its file, so that is read again. */
export async function tracesOf(
  { kind, source, video, table, fitted }: Entry,
  task: Task,
): Promise<readonly FittableTrace[]> {
  if (fitted && (!fitted.isRestored || !source || kind === 'camera')) return fitted.traces;
  if (!source) throw new Error('The browser has no copy of this file. Open it again.');
  if (kind === 'archive') return (await readArchive(source)).traces;
  if (kind === 'table') return [await readTrace(source, table)];
  return (await sharedWorker()).crt.tracesFromVideo(source, { ...(video ?? AUTOMATIC), ...task });
}

/** An entry keeps its own ROI and window, and takes the method. */
export async function measureEntry(entry: Entry, { method, limit }: Settings, task: Task): Promise<Fitted> {
  const { fitted, kind, source } = entry;
  if (!fitted && kind === 'archive' && source) return readArchive(source);
  const settings = { window: 'auto', invert: false, ...fitted?.settings, method, limit } as const;
  return fitTraces(await tracesOf(entry, task), settings, fitted);
}
