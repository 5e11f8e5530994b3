import {
  fit,
  fromCsv,
  fromVideo,
  load,
  type CrtResult,
  type FitOptions,
  type MeasureOptions,
} from '../../crt/index.js';
import type { TaskOptions } from '../../runtime/task.js';
import type { Input } from './inputs.js';
import type { Settings } from './settings.js';

/** An archive is taken as it is, unless a flag asks for another fit. That keeps the channel and window not given. */
async function fromArchive(path: string, options: FitOptions): Promise<CrtResult> {
  const stored = await load(path);
  if (Object.keys(options).length === 0) return stored;
  const { channel, fromTime, toTime, roi } = stored;
  const keepWindow = (options.fromTime ?? options.toTime ?? options.sliceMethod) === undefined;
  const window: FitOptions = keepWindow ? { fromTime, toTime, sliceMethod: 'by time' } : {};
  return { ...(await fit(stored.times, stored.intensities, { channel, ...window, ...options })), ...(roi && { roi }) };
}

export function measure({ path, kind }: Input, settings: Settings, task: TaskOptions): Promise<CrtResult> {
  if (kind === 'archive') return fromArchive(path, settings.fit);
  if (kind === 'trace') return fromCsv(path, settings.fit);
  return fromVideo(path, { ...settings.fit, ...(settings.measure as MeasureOptions), ...task });
}
