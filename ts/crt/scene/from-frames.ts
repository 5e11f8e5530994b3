import type { Source } from '../../io/source.js';
import { readPicture, type PictureInput } from '../../media/picture/picture.js';
import type { Roi } from '../../media/picture/region.js';
import type { Clip } from '../../media/video/clip.js';
import { describeValue, invalidInput } from '../../runtime/errors.js';
import { finiteNumber, readOptions } from '../../runtime/options.js';
import { startTask } from '../../runtime/tasks/task.js';
import { noPress, noPressSeen, severalPresses } from '../fit/automatic-window.js';
import { fitEachPress, type PressResult } from '../fit/each-press.js';
import { fitRecording, type FilmedRecording } from '../fit/fit.js';
import { MeasuredTrace } from '../fit/measured-trace.js';
import type { CheckedFitOptions, FitOptions } from '../fit/options.js';
import type { CrtResult } from '../fit/result.js';
import type { Press } from '../trace/presses.js';
import { channelRule } from '../trace/trace.js';
import {
  frameRangeRules,
  measureRules,
  readMeasureOptions,
  type CheckedMeasureOptions,
  type FrameRange,
  type MeasureOptions,
} from './measure-options.js';
import type * as recording from './record-video.js';

/** Loaded on first use, since a page without a bundler gets all that `crt` imports. */
const recordVideo: typeof recording.recordVideo = async (...given) =>
  (await import('./record-video.js')).recordVideo(...given);

/** Pixels with their time in seconds. */
export interface TimedFrame extends PictureInput {
  readonly time: number;
}

/** Where and when skin was pressed. Times are in seconds from the first frame. */
export interface PressSite extends Pick<Press, 'pressTime' | 'releaseTime'> {
  /** Within the pressed skin, in the frame of the release. */
  readonly roi: Exclude<Roi, 'all'>;
}

/** At least one, and the options to fit them with. */
async function recordingsOf(source: Source | Clip, asked: CheckedMeasureOptions) {
  const { name, recordings, options } = await recordVideo(source, asked);
  if (recordings.length === 0) throw noPressSeen(name);
  return { recordings, options };
}

function fitStrongest(recordings: readonly FilmedRecording[], options: CheckedFitOptions): Promise<CrtResult> {
  const [strongest] = recordings;
  const releases = recordings.flatMap(({ presses = [] }) => presses.map(({ press }) => press.releaseTime));
  const others = recordings.length > 1 ? [severalPresses(releases)] : [];
  return fitRecording({ ...strongest, warnings: [...strongest.warnings, ...others] }, options);
}

/**
 * Finds each press of a video, in order of time: something comes in, rests on skin, and leaves. It may be a finger, a
 * glove, a probe or a glass slide. The list is empty where there is none.
 */
export async function findPressSites(
  source: Source | Clip,
  options?: Omit<MeasureOptions, 'roi' | 'correct' | 'rescaleFactor'>,
): Promise<PressSite[]> {
  const { fps, colorMatrix, colorRange, workers, signal, onProgress } = measureRules;
  const rules = { fps, colorMatrix, colorRange, workers, signal, onProgress };
  const checked = readOptions('crt.findPressSites', options, rules);
  const { recordings } = await recordVideo(source, { ...checked, roi: 'auto', correct: true });
  return recordings
    .flatMap(({ roi, presses = [] }) =>
      presses.map(({ press: { pressTime, releaseTime } }) => ({
        roi: roi as PressSite['roi'],
        pressTime,
        releaseTime,
      })),
    )
    .sort((a, b) => a.releaseTime - b.releaseTime);
}

/**
 * Measures capillary refill time from a video. Times count from its first frame. A clip that is already open is left
 * open.
 *
 * @throws `FIT_REJECTED` where there is no press to find, or no refill to measure. In the second case its `details`
 * are a `Rejection`, with the ROI and the trace.
 */
export async function fromVideo(
  source: Source | Clip,
  options: FitOptions & MeasureOptions & FrameRange,
): Promise<CrtResult> {
  const read = await recordingsOf(source, readMeasureOptions('crt.fromVideo', options, frameRangeRules));
  return fitStrongest(read.recordings, read.options);
}

/** Measures each press of a video, in order of time. With `roi: 'auto'`, each gets its own ROI. */
export async function pressesFromVideo(
  source: Source | Clip,
  options: FitOptions & MeasureOptions & FrameRange,
): Promise<PressResult[]> {
  const asked = readMeasureOptions('crt.pressesFromVideo', options, frameRangeRules);
  const { recordings, options: checked } = await recordingsOf(source, asked);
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
  const checked = readMeasureOptions(owner, readOptions(owner, options, { ...measureRules, channel: channelRule }));
  const { recordings } = await recordingsOf(source, checked);
  return recordings.map((recording) => new MeasuredTrace(recording, checked.channel));
}

/**
 * Measures capillary refill time from any run of frames. Times count from the first, and `fps` takes the place of the
 * frames' own. Each frame is done with before the next is asked for, so its buffer may be reused.
 */
export async function fromFrames(
  frames: AsyncIterable<TimedFrame> | Iterable<TimedFrame>,
  options: FitOptions & MeasureOptions,
): Promise<CrtResult> {
  const [{ Clip }, { FrameRecorder }] = await Promise.all([
    import('../../media/video/clip.js'),
    import('./frame-recorder.js'),
  ]);
  if (frames instanceof Clip) return fromVideo(frames, options);
  const checked = readMeasureOptions('crt.fromFrames', options);
  if (typeof frames === 'string' || !(Symbol.asyncIterator in Object(frames) || Symbol.iterator in Object(frames))) {
    throw invalidInput(`frames must be an iterable of frames, not ${describeValue(frames)}.`);
  }
  const recorder = new FrameRecorder(checked);
  const report = startTask(checked);
  let count = 0;
  for await (const frame of frames) {
    const name = `frames[${count}]`;
    const picture = readPicture(frame, name);
    await recorder.add(picture, checked.fps ? count / checked.fps : finiteNumber(frame.time, `${name}.time`));
    await report(++count);
  }
  return fitStrongest(await recorder.finish([]), checked);
}
