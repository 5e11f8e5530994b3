import type { Source } from '../../io/source.js';
import { colorRules, type ColorOptions } from '../../media/picture/colour.js';
import { UPRIGHT } from '../../media/picture/orientation.js';
import { readPicture, type PictureInput } from '../../media/picture/picture.js';
import { roiRule, type Roi } from '../../media/picture/region.js';
import { Clip } from '../../media/video/clip.js';
import { open } from '../../media/video/open.js';
import { poolRules, type PoolOptions } from '../../media/video/pool/index.js';
import { describeValue, invalidInput, PhysiolensError } from '../../runtime/errors.js';
import { finiteNumber, positiveNumber, readOptions, type Rules } from '../../runtime/options.js';
import { startTask, type Progress } from '../../runtime/tasks/task.js';
import { noPress, severalPresses } from '../fit/automatic-window.js';
import { fitEachPress, type PressResult } from '../fit/each-press.js';
import { fitRecording } from '../fit/fit.js';
import { MeasuredTrace } from '../fit/measured-trace.js';
import { fitRules, readFitOptions, type CheckedFitOptions, type FitOptions } from '../fit/options.js';
import type { CrtResult } from '../fit/result.js';
import type { Recording } from '../trace/recording.js';
import { findPatches } from './find-patches.js';
import { TraceRecorder } from './recorder.js';
import { runOnClip, traceJob } from './video-jobs.js';

/** How frames become a trace. Small videos, and frames that are no video, need no workers. */
export interface MeasureOptions extends ColorOptions, PoolOptions {
  /** The patch of skin that was pressed. `'auto'` finds it in a video, which is then read twice. */
  roi: Roi | 'auto';
  /** The ROI refers to frames resized by this factor, as in pyCRT. Nothing is resampled. Default: 1. */
  rescaleFactor?: number;
}

/** Pixels with their time in seconds. */
export interface TimedFrame extends PictureInput {
  readonly time: number;
}

const measureRules: Rules<MeasureOptions> = {
  roi: (value, name) => (value === 'auto' ? value : roiRule(value, name)),
  rescaleFactor: positiveNumber,
  ...colorRules,
  ...poolRules,
};

type Options = CheckedFitOptions & MeasureOptions;

export function readMeasureOptions(owner: string, options: unknown): Options {
  const { roi, ...rest } = readFitOptions<Partial<MeasureOptions>>(owner, options, measureRules);
  if (!roi)
    throw invalidInput(`${owner} needs the option roi: [x, y, width, height] of the pressed skin, "all" or "auto".`);
  if (roi !== 'auto') return { ...rest, roi };
  if ((rest.rescaleFactor ?? 1) !== 1)
    throw invalidInput('rescaleFactor says what a given ROI refers to, so it cannot go with roi "auto".');
  return { sliceMethod: 'auto', ...rest, roi };
}

/** A recording for each ROI, in one pass. */
async function record(clip: Clip, rois: readonly Roi[], options: Options): Promise<Recording[]> {
  const { rescaleFactor, channel, colorMatrix, colorRange } = options;
  const settings = rois.map((roi) => ({ roi, rescaleFactor, channel, colorMatrix, colorRange }));
  const { outputs, warnings } = await runOnClip(traceJob, clip, settings, options);
  return settings.map((each, i) => {
    const recorder = new TraceRecorder(each);
    for (const parts of outputs) recorder.append(parts[i]);
    return recorder.finish(warnings);
  });
}

/** With the ROI given, one recording. With `'auto'`, one for each press that is wanted, strongest first. */
async function recordVideo(source: Source | Clip, options: Options, wanted: 'strongest' | 'all'): Promise<Recording[]> {
  const { roi, signal, onProgress, colorMatrix, colorRange } = options;
  const clip = source instanceof Clip ? source : await open(source, { signal, colorMatrix, colorRange });
  try {
    if (roi !== 'auto') return await record(clip, [roi], options);
    const pass =
      (passesDone: number) =>
      ({ done, total = 0 }: Progress): void =>
        onProgress?.({ done: done + passesDone * total, total: 2 * total });
    const patches = await findPatches(clip, { ...options, onProgress: pass(0) });
    if (patches.length === 0) {
      const message = `No blanched patch was found in ${clip.name}: nowhere does skin fade smoothly after a press. Motion, changing exposure or too short a recording can hide it. Give the ROI.`;
      throw new PhysiolensError('FIT_REJECTED', message);
    }
    const chosen = wanted === 'all' ? patches : patches.slice(0, 1);
    const recordings = await record(
      clip,
      chosen.map((patch) => patch.roi),
      { ...options, onProgress: pass(1) },
    );
    const others = chosen.length < patches.length ? [severalPresses(patches.map(({ peakTime }) => peakTime))] : [];
    return recordings.map((recording, i) => ({
      ...recording,
      warnings: [...recording.warnings, ...others],
      peakTime: chosen[i].peakTime,
    }));
  } finally {
    if (clip !== source) await clip.close();
  }
}

/**
 * Measures capillary refill time from a video. Times count from its first frame. A clip that is already open is left
 * open.
 */
export async function fromVideo(source: Source | Clip, options: FitOptions & MeasureOptions): Promise<CrtResult> {
  const checked = readMeasureOptions('crt.fromVideo', options);
  return fitRecording((await recordVideo(source, checked, 'strongest'))[0], checked);
}

/** Measures each press of a video, in order of time. With `roi: 'auto'`, each gets its own ROI. */
export async function pressesFromVideo(
  source: Source | Clip,
  options: FitOptions & MeasureOptions,
): Promise<PressResult[]> {
  const checked = readMeasureOptions('crt.pressesFromVideo', options);
  const recordings = await recordVideo(source, checked, 'all');
  const presses = (await Promise.all(recordings.map((recording) => fitEachPress(recording, checked)))).flat();
  if (presses.length === 0) throw noPress(recordings[0]);
  return presses.sort((a, b) => a.releaseTime - b.releaseTime);
}

/**
 * Reads a video once, for a caller who will fit it several times. A given ROI has one trace; `roi: 'auto'` has one for
 * each press, strongest first.
 */
export async function tracesFromVideo(
  source: Source | Clip,
  options: MeasureOptions & Pick<FitOptions, 'channel'>,
): Promise<MeasuredTrace[]> {
  const owner = 'crt.tracesFromVideo';
  const checked = readMeasureOptions(
    owner,
    readOptions(owner, options, { ...measureRules, channel: fitRules.channel }),
  );
  return (await recordVideo(source, checked, 'all')).map((recording) => new MeasuredTrace(recording, checked.channel));
}

/**
 * Measures capillary refill time from any run of frames. Times count from the first. Each frame is done with before
 * the next is asked for, so its buffer may be reused.
 */
export async function fromFrames(
  frames: AsyncIterable<TimedFrame> | Iterable<TimedFrame>,
  options: FitOptions & MeasureOptions,
): Promise<CrtResult> {
  if (frames instanceof Clip) return fromVideo(frames, options);
  const { roi, ...checked } = readMeasureOptions('crt.fromFrames', options);
  if (roi === 'auto') throw invalidInput('roi "auto" reads the frames twice, so it needs a video. Use crt.fromVideo.');
  if (typeof frames === 'string' || !(Symbol.asyncIterator in Object(frames) || Symbol.iterator in Object(frames))) {
    throw invalidInput(`frames must be an iterable of frames, not ${describeValue(frames)}.`);
  }
  const recorder = new TraceRecorder({ ...checked, roi });
  const report = startTask(checked);
  let count = 0;
  for await (const frame of frames) {
    const name = `frames[${count}]`;
    await recorder.add(readPicture(frame, name), UPRIGHT, finiteNumber(frame.time, `${name}.time`));
    await report(++count);
  }
  return fitRecording(recorder.finish([]), checked);
}
