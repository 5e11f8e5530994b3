import type { Source } from '../io/source.js';
import { describeValue, invalidInput, type Warning } from '../runtime/errors.js';
import { finiteNumber, positiveNumber, type Rules } from '../runtime/options.js';
import { startTask, taskRules, type TaskOptions } from '../runtime/task.js';
import { Clip } from '../video/clip.js';
import { colorRules, type ColorOptions } from '../video/colour.js';
import { regionMean, type Rgb } from '../video/mean.js';
import { open } from '../video/open.js';
import { displayedSize, storedRegion, UPRIGHT, type Orientation } from '../video/orientation.js';
import { readPicture, type Picture, type PictureInput } from '../video/picture.js';
import { regionOf, roiRule, type Roi, type Size } from '../video/region.js';
import { fitTrace } from './fit.js';
import { readFitOptions, type CheckedFitOptions, type FitOptions } from './options.js';
import type { CrtResult } from './result.js';
import { checkTimes } from './trace.js';

/** How frames become a trace. Progress counts frames. */
export interface MeasureOptions extends ColorOptions, TaskOptions {
  /** The patch of skin that was pressed. */
  roi: Roi;
  /** The ROI refers to frames resized by this factor, as in pyCRT. Nothing is resampled. Default: 1. */
  rescaleFactor?: number;
}

/** Pixels with their time in seconds. */
export interface TimedFrame extends PictureInput {
  readonly time: number;
}

const measureRules: Rules<MeasureOptions> = {
  roi: roiRule,
  rescaleFactor: positiveNumber,
  ...colorRules,
  ...taskRules,
};

type Options = CheckedFitOptions & MeasureOptions;

function readMeasureOptions(owner: string, options: unknown): Options {
  const checked = readFitOptions<Partial<MeasureOptions>>(owner, options, measureRules);
  if (checked.roi) return { ...checked, roi: checked.roi };
  throw invalidInput(`${owner} needs the option roi: [x, y, width, height] of the pressed skin, or "all".`);
}

/** Gathers the mean of each frame. */
class TraceRecorder {
  readonly #options: Options;
  readonly #times: number[] = [];
  readonly #means: Rgb[] = [];
  #size: Size | undefined;

  constructor(options: Options) {
    this.#options = options;
  }

  async add(stored: Picture, orientation: Orientation, time: number): Promise<void> {
    const { roi, rescaleFactor, colorMatrix = stored.colorMatrix, colorRange = stored.colorRange } = this.#options;
    const size = displayedSize(stored, orientation);
    const { width, height } = (this.#size ??= size);
    if (roi !== 'all' && (size.width !== width || size.height !== height)) {
      throw invalidInput(
        `The frames change from ${width}×${height} to ${size.width}×${size.height} at ${time} s, so the ROI no longer covers the same skin.`,
      );
    }
    const region = storedRegion(regionOf(roi, size, rescaleFactor), stored, orientation);
    this.#means.push(await regionMean({ ...stored, colorMatrix, colorRange }, region));
    this.#times.push(time);
  }

  async fit(warnings: readonly Warning[]): Promise<CrtResult> {
    checkTimes(Float64Array.from(this.#times), (i) => `the time of frame ${i}`);
    const times = Float64Array.from(this.#times, (time) => time - this.#times[0]);
    const channel = (name: keyof Rgb): Float64Array => Float64Array.from(this.#means, (mean) => mean[name]);
    const intensities = { r: channel('r'), g: channel('g'), b: channel('b') };
    return { ...(await fitTrace({ times, intensities }, this.#options, warnings)), roi: this.#options.roi };
  }
}

/**
 * Measures capillary refill time from a video. Times count from its first frame. A clip that is already open is left
 * open.
 */
export async function fromVideo(source: Source | Clip, options: FitOptions & MeasureOptions): Promise<CrtResult> {
  const checked = readMeasureOptions('crt.fromVideo', options);
  const { signal, onProgress, colorMatrix, colorRange } = checked;
  const clip = source instanceof Clip ? source : await open(source, { signal, colorMatrix, colorRange });
  try {
    const recorder = new TraceRecorder(checked);
    const visits = clip.visit({ signal, onProgress }, (stored, orientation, i) =>
      recorder.add(stored, orientation, clip.times[i]),
    );
    while (!(await visits.next()).done);
    return await recorder.fit(clip.warnings);
  } finally {
    if (clip !== source) await clip.close();
  }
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
  const checked = readMeasureOptions('crt.fromFrames', options);
  if (typeof frames === 'string' || !(Symbol.asyncIterator in Object(frames) || Symbol.iterator in Object(frames))) {
    throw invalidInput(`frames must be an iterable of frames, not ${describeValue(frames)}.`);
  }
  const recorder = new TraceRecorder(checked);
  const report = startTask(checked);
  let count = 0;
  for await (const frame of frames) {
    const name = `frames[${count}]`;
    await recorder.add(readPicture(frame, name), UPRIGHT, finiteNumber(frame.time, `${name}.time`));
    await report(++count);
  }
  return recorder.fit([]);
}
