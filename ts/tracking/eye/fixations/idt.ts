import { positiveNumber, readOptions, type Rules } from '../../../runtime/options.js';
import { widthAt, type GazeDegrees } from '../directions.js';
import { ROUNDING_S, spans } from '../series.js';
import {
  limitRules,
  stretchesOf,
  type BlinkSpans,
  type Fixation,
  type FixationLimits,
  type Stretch,
} from './stretches.js';

/** The defaults are those that pymovements takes from Salvucci and Goldberg (2000). */
export interface IdtOptions extends FixationLimits {
  /** The most that a fixation's width and height may add up to. Default: 1. */
  maxDispersionDeg?: number;
}

export const idtRules: Rules<IdtOptions> = { ...limitRules, maxDispersionDeg: positiveNumber };

/** The first sample that would take the dispersion of those from `first` on over the limit. */
function reachFrom({ x, y, spherical }: Stretch, first: number, limit: number): number {
  let [left, right, low, high] = [x[first], x[first], y[first], y[first]];
  const width = widthAt(spherical, y[first]);
  for (let end = first + 1; end < x.length; end++) {
    left = Math.min(left, x[end]);
    right = Math.max(right, x[end]);
    low = Math.min(low, y[end]);
    high = Math.max(high, y[end]);
    if ((right - left) * width + (high - low) > limit) return end;
  }
  return x.length;
}

/**
 * Fixations by a dispersion threshold (I-DT; Salvucci and Goldberg, 2000). Unlike theirs, it leaves out a first sample
 * without which the fixation is longer.
 */
export function idt(timesS: ArrayLike<number>, gaze: GazeDegrees, options?: IdtOptions & BlinkSpans): Fixation[] {
  const checked = readOptions<IdtOptions & BlinkSpans>('eye.idt', options, { ...idtRules, blinks: spans });
  const { maxDispersionDeg = 1, minDurationMs = 100 } = checked;
  const fixations: Fixation[] = [];
  for (const stretch of stretchesOf(timesS, gaze, checked)) {
    for (let first = 0; first < stretch.times.length;) {
      const end = reachFrom(stretch, first, maxDispersionDeg);
      const lasts =
        end > first + 1 && stretch.endOf(end - 1) - stretch.times[first] >= minDurationMs / 1000 - ROUNDING_S;
      // A saccade's last sample uses up the allowance, and would let mere noise cut the fixation in two.
      const found = lasts && reachFrom(stretch, first + 1, maxDispersionDeg) <= end + 1;
      if (found) fixations.push(stretch.fixation(first, end));
      first = found ? end : first + 1;
    }
  }
  return fixations;
}
