import { optionsLike, optionsWithWindow, recordingOfResult } from '../../../crt/files/refit.js';
import { readTraceFile } from '../../../crt/files/read-trace.js';
import { fitRecording } from '../../../crt/fit/fit.js';
import { MeasuredTrace } from '../../../crt/fit/measured-trace.js';
import type { Recording } from '../../../crt/trace/recording.js';
import type { TaskOptions } from '../../../runtime/tasks/task.js';
import {
  fromVideo,
  load,
  pressesFromVideo,
  type CrtResult,
  type MeasureOptions,
  type PressResult,
} from '../../../subpaths/crt.js';
import type { Input } from './inputs.js';
import type { Settings } from './settings.js';

const videoOptions = ({ fit, measure, workers }: Settings, task: TaskOptions) => ({
  ...fit,
  ...(measure as MeasureOptions),
  workers,
  ...task,
});

const traceIn = (path: string, { fit, measure, table }: Settings): Promise<Recording> =>
  readTraceFile(path, { ...table, fps: measure.fps, channel: fit.channel });

/** An archive is taken as it is, unless a flag asks for another fit. That keeps its method, channel and window. */
export async function measure({ path, kind }: Input, settings: Settings, task: TaskOptions): Promise<CrtResult> {
  const { fit } = settings;
  if (kind === 'video') return fromVideo(path, videoOptions(settings, task));
  if (kind === 'trace') return fitRecording(await traceIn(path, settings), fit);
  const stored = await load(path);
  if (Object.keys(fit).length === 0) return stored;
  return fitRecording(recordingOfResult(stored), optionsWithWindow(stored, fit));
}

export async function measurePresses(
  { path, kind }: Input,
  settings: Settings,
  task: TaskOptions,
): Promise<PressResult[]> {
  const { fit } = settings;
  if (kind === 'video') return pressesFromVideo(path, videoOptions(settings, task));
  if (kind === 'trace') return new MeasuredTrace(await traceIn(path, settings), fit.channel).fitPresses(fit);
  const stored = await load(path);
  const options = optionsLike(stored, fit);
  return new MeasuredTrace(recordingOfResult(stored), options.channel).fitPresses(options);
}
