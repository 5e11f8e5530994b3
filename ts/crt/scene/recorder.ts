import type { ColorOptions } from '../../media/picture/colour.js';
import { regionMean, type Rgb } from '../../media/picture/mean.js';
import { displayedSize, storedRegion, type Orientation } from '../../media/picture/orientation.js';
import type { Picture } from '../../media/picture/picture.js';
import { regionOf, type Roi, type Size } from '../../media/picture/region.js';
import { invalidInput, type Warning } from '../../runtime/errors.js';
import type { Recording } from '../trace/recording.js';
import { encoderFaults, stillShare } from '../trace/skipping.js';
import { CHANNELS, checkTimes, type Channel } from '../trace/trace.js';
import { sceneFaults } from './scene-faults.js';
import { appendLog, logFrame, startSceneLog, type SceneLog } from './scene-log.js';

export interface RecorderOptions extends ColorOptions {
  readonly roi: Roi;
  readonly rescaleFactor?: number;
  readonly channel?: Channel;
}

/** What has been recorded of a run of frames, as plain data. */
export interface RecordedPart {
  readonly times: number[];
  readonly levels: Record<Channel, number[]>;
  /** Of the first frame, as displayed. */
  size?: Size;
  /** Dropped if the frames change size, since it compares them. */
  scene?: SceneLog;
}

/** Turns frames into a trace, one at a time or in parts that other threads have recorded. */
export class TraceRecorder {
  readonly part: RecordedPart = { times: [], levels: { r: [], g: [], b: [] } };
  readonly #options: RecorderOptions;

  constructor(options: RecorderOptions) {
    this.#options = options;
  }

  /** Resolves to the frame's means. `timeBefore` is that of the frame before, where this recorder did not get it. */
  async add(
    stored: Picture,
    orientation: Orientation,
    time: number,
    timeBefore = this.part.times.at(-1) ?? -Infinity,
  ): Promise<Rgb> {
    const {
      roi,
      rescaleFactor,
      channel = 'g',
      colorMatrix = stored.colorMatrix,
      colorRange = stored.colorRange,
    } = this.#options;
    const { part } = this;
    const picture = { ...stored, colorMatrix, colorRange };
    const size = displayedSize(stored, orientation);
    this.#checkSize(size, time);
    const region = storedRegion(regionOf(roi, size, rescaleFactor), stored, orientation);
    if (part.times.length === 0) part.scene = startSceneLog(stored, region);
    if (part.scene) await logFrame(part.scene, picture, channel, time, timeBefore);
    const means = await regionMean(picture, region);
    for (const name of CHANNELS) part.levels[name].push(means[name]);
    part.times.push(time);
    return means;
  }

  append(next: RecordedPart): void {
    const { part } = this;
    if (!next.size) return;
    this.#checkSize(next.size, next.times[0]);
    if (part.times.length === 0 || !next.scene) part.scene = next.scene;
    else if (part.scene) appendLog(part.scene, next.scene);
    next.times.forEach((time, i) => {
      part.times.push(time);
      for (const name of CHANNELS) part.levels[name].push(next.levels[name][i]);
    });
  }

  /** All so far, with time counted from the first frame. */
  finish(warnings: readonly Warning[]): Recording {
    const { times: stamps, levels, scene } = this.part;
    checkTimes(Float64Array.from(stamps), (i) => `the time of frame ${i}`);
    const times = Float64Array.from(stamps, (time) => time - stamps[0]);
    const [r, g, b] = CHANNELS.map((name) => Float64Array.from(levels[name]));
    return {
      times,
      intensities: { r, g, b },
      roi: this.#options.roi,
      warnings,
      sceneFaults: (span) => [
        ...(scene ? sceneFaults(scene, times, span) : []),
        ...encoderFaults(stillShare(times, { r, g, b }[this.#options.channel ?? 'g'], span)),
      ],
    };
  }

  #checkSize(size: Size, time: number): void {
    const { width, height } = (this.part.size ??= size);
    if (size.width === width && size.height === height) return;
    this.part.scene = undefined;
    if (this.#options.roi === 'all') return;
    throw invalidInput(
      `The frames change from ${width}×${height} to ${size.width}×${size.height} at ${time} s, so the ROI no longer covers the same skin.`,
    );
  }
}
