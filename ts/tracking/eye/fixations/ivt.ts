import { numberWhere, positiveNumber, readOptions, type Rules } from '../../../runtime/options.js';
import { separation, type GazeDegrees } from '../directions.js';
import { milliseconds, ROUNDING_S, runsOf, spans } from '../series.js';
import {
  limitRules,
  stretchesOf,
  type BlinkSpans,
  type Fixation,
  type FixationLimits,
  type Stretch,
} from './stretches.js';

/** The defaults are those of Tobii's I-VT filter (Olsen, 2012), but for the speed. The adaptive method has its own. */
export interface IvtOptions extends FixationLimits {
  /** Gaze that is slower belongs to a fixation. Default: 60. Tobii's 30 is for a quiet tracker and a head at rest. */
  maxSpeedDegPerS?: number;
  /** The time over which speed is taken, and at least from the sample before to the one after. Default: 20. */
  windowMs?: number;
  /** Fixations up to this far apart in time, and up to `mergeDeg` in place, become one. Default: 75. */
  mergeMs?: number;
  /** Default: 0.5. */
  mergeDeg?: number;
}

export const ivtRules: Rules<IvtOptions> = {
  ...limitRules,
  maxSpeedDegPerS: positiveNumber,
  windowMs: milliseconds,
  mergeMs: milliseconds,
  mergeDeg: numberWhere('a number of degrees, 0 or more', (degrees) => degrees >= 0),
};

/** Removes single spikes, and leaves the steps of saccades as they are. */
function medianOfThree(values: Float64Array): Float64Array {
  return values.map((value, i) => {
    if (i === 0 || i === values.length - 1) return value;
    return Math.max(Math.min(values[i - 1], value), Math.min(Math.max(values[i - 1], value), values[i + 1]));
  });
}

/** In degrees per second, between the samples nearest to the ends of a window around each. */
function speedsOf({ times, spherical, ...raw }: Stretch, windowS: number): Float64Array {
  const [x, y] = [medianOfThree(raw.x), medianOfThree(raw.y)];
  const nearest = (from: number, time: number): number => {
    while (times[from + 1] + times[from] <= 2 * time) from++;
    return from;
  };
  let [before, after] = [0, 0];
  return times.map((time, i) => {
    before = nearest(before, time - windowS / 2);
    after = nearest(after, time + windowS / 2);
    const a = Math.max(Math.min(before, i - 1), 0);
    const b = Math.min(Math.max(after, i + 1), times.length - 1);
    return separation(spherical, x[a], y[a], x[b], y[b]) / (times[b] - times[a]);
  });
}

/** Fixations by a velocity threshold (I-VT; Salvucci and Goldberg, 2000). */
export function ivt(timesS: ArrayLike<number>, gaze: GazeDegrees, options?: IvtOptions & BlinkSpans): Fixation[] {
  const checked = readOptions<IvtOptions & BlinkSpans>('eye.ivt', options, { ...ivtRules, blinks: spans });
  const { maxSpeedDegPerS = 60, windowMs = 20, mergeMs = 75, mergeDeg = 0.5, minDurationMs = 60 } = checked;
  return stretchesOf(timesS, gaze, checked).flatMap((stretch) => {
    const speeds = speedsOf(stretch, windowMs / 1000);
    const slow = (i: number): boolean => speeds[i] < maxSpeedDegPerS;
    const runs = runsOf(speeds.length, (i) => slow(i) === slow(i - 1)).filter(([first]) => slow(first));
    const parts = runs.map((run) => stretch.fixation(...run));
    const lasts = ({ startS, endS }: Fixation): boolean => endS - startS >= minDurationMs / 1000 - ROUNDING_S;
    const joined = new Uint8Array(parts.length);
    parts.forEach((b, i) => {
      // The slow moment at the far end of a twitch is no fixation, and does not keep two apart.
      for (let j = i - 1; j >= 0 && b.startS - parts[j].endS <= mergeMs / 1000 + ROUNDING_S; j--) {
        const near = separation(stretch.spherical, parts[j].x, parts[j].y, b.x, b.y) <= mergeDeg;
        if (near) joined.fill(1, j + 1, i + 1);
        if (near || lasts(parts[j])) break;
      }
    });
    return runsOf(parts.length, (i) => joined[i] === 1)
      .map(([first, end]) => stretch.fixation(runs[first][0], runs[end - 1][1]))
      .filter(lasts);
  });
}
