import { invalidInput, type Warning } from '../runtime/errors.js';
import type { ColorOptions } from '../video/colour.js';
import { regionMean, type Rgb } from '../video/mean.js';
import { displayedSize, storedRegion, type Orientation } from '../video/orientation.js';
import type { Picture } from '../video/picture.js';
import { regionOf, type Roi, type Size } from '../video/region.js';
import type { Recording } from './fit.js';
import type { Channel } from './result.js';
import { SceneWatch } from './scene-watch.js';
import { checkTimes } from './trace.js';

export interface RecorderOptions extends ColorOptions {
  readonly roi: Roi;
  readonly rescaleFactor?: number;
  readonly channel?: Channel;
}

/** Turns frames into a trace, one at a time. */
export class TraceRecorder {
  readonly #options: RecorderOptions;
  readonly #times: number[] = [];
  readonly #levels: Record<Channel, number[]> = { r: [], g: [], b: [] };
  #size: Size | undefined;
  /** Dropped if the frames change size, since it compares them. */
  #watch: SceneWatch | undefined;

  constructor(options: RecorderOptions) {
    this.#options = options;
  }

  /** Resolves to the frame's means. */
  async add(stored: Picture, orientation: Orientation, time: number): Promise<Rgb> {
    const {
      roi,
      rescaleFactor,
      channel = 'g',
      colorMatrix = stored.colorMatrix,
      colorRange = stored.colorRange,
    } = this.#options;
    const picture = { ...stored, colorMatrix, colorRange };
    const size = displayedSize(stored, orientation);
    const { width, height } = (this.#size ??= size);
    if (size.width !== width || size.height !== height) {
      this.#watch = undefined;
      if (roi !== 'all') {
        throw invalidInput(
          `The frames change from ${width}×${height} to ${size.width}×${size.height} at ${time} s, so the ROI no longer covers the same skin.`,
        );
      }
    }
    const region = storedRegion(regionOf(roi, size, rescaleFactor), stored, orientation);
    if (this.#times.length === 0) this.#watch = new SceneWatch(picture, region, channel);
    await this.#watch?.add(picture, time);
    const means = await regionMean(picture, region);
    for (const name of ['r', 'g', 'b'] as const) this.#levels[name].push(means[name]);
    this.#times.push(time);
    return means;
  }

  /** All so far, with time counted from the first frame. */
  finish(warnings: readonly Warning[]): Recording {
    checkTimes(Float64Array.from(this.#times), (i) => `the time of frame ${i}`);
    const times = Float64Array.from(this.#times, (time) => time - this.#times[0]);
    const [r, g, b] = Object.values(this.#levels).map((levels) => Float64Array.from(levels));
    const watch = this.#watch;
    return {
      times,
      intensities: { r, g, b },
      roi: this.#options.roi,
      warnings,
      sceneFaults: (span) => watch?.faults(times, span) ?? [],
    };
  }
}
