import { readTraceCsv } from '../../../crt/files/trace-csv.js';
import { noPress } from '../../../crt/fit/automatic-window.js';
import { fitEachPress } from '../../../crt/fit/each-press.js';
import { fitRecording } from '../../../crt/fit/fit.js';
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

/** The warnings about the video or the camera stay true of any other fit to its trace. */
const LASTING = [
  'TRUNCATED_FILE',
  'LOST_FRAMES',
  'DAMAGED_FRAMES',
  'HDR_VIDEO',
  'EXPOSURE_STEP',
  'EXPOSURE_DRIFT',
  'MOTION',
  'CLIPPED_PIXELS',
  'EXPOSURE_NOT_LOCKED',
  'WHITE_BALANCE_NOT_LOCKED',
  'FRAMES_DROPPED',
  'CAMERA_LOST',
  'FRAMES_NOT_CHECKED',
  'COLUMNS_ASSUMED',
];

function recordingOf({ times, intensities, roi, warnings }: CrtResult): Recording {
  return { times, intensities, roi, warnings: warnings.filter(({ code }) => LASTING.includes(code)) };
}

const videoOptions = ({ fit, measure, workers }: Settings, task: TaskOptions) => ({
  ...fit,
  ...(measure as MeasureOptions),
  workers,
  ...task,
});

/** An archive is taken as it is, unless a flag asks for another fit. That keeps its method, channel and window. */
export async function measure({ path, kind }: Input, settings: Settings, task: TaskOptions): Promise<CrtResult> {
  const { fit } = settings;
  if (kind === 'video') return fromVideo(path, videoOptions(settings, task));
  if (kind === 'trace') return fitRecording(await readTraceCsv(path, fit.channel), fit);
  const stored = await load(path);
  if (Object.keys(fit).length === 0) return stored;
  const { method, channel, fromTime, toTime } = stored;
  const keepWindow = (fit.fromTime ?? fit.toTime ?? fit.sliceMethod) === undefined;
  return fitRecording(recordingOf(stored), {
    method,
    channel,
    ...(keepWindow && { fromTime, toTime, sliceMethod: 'by time' }),
    ...fit,
  });
}

export async function measurePresses(
  { path, kind }: Input,
  settings: Settings,
  task: TaskOptions,
): Promise<PressResult[]> {
  if (kind === 'video') return pressesFromVideo(path, videoOptions(settings, task));
  const stored = kind === 'archive' ? await load(path) : undefined;
  const recording = stored ? recordingOf(stored) : await readTraceCsv(path, settings.fit.channel);
  const presses = await fitEachPress(recording, { method: stored?.method, channel: stored?.channel, ...settings.fit });
  if (presses.length === 0) throw noPress(recording);
  return presses;
}
