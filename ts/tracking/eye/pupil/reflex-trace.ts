import { absentBefore, usualStep } from '../../../table/lost-samples.js';
import { ROUNDING_S, runsOf } from '../series.js';

/** An epoch in which every gap, whatever its kind, shows as `NaN`. */
export interface ReflexTrace {
  readonly times: Float64Array;
  readonly values: Float64Array;
  /** The share of the epoch's samples that were not measured: missing, left out or filled in. */
  readonly missingShare: number;
}

/** Passes over gaps of up to `maxGapS`. Longer ones become `NaN`, even where they were filled in or have no rows. */
export function reflexTrace(
  times: Float64Array,
  diameters: Float64Array,
  filled: Float64Array | undefined,
  maxGapS: number,
): ReflexTrace {
  const step = usualStep(times);
  const measured = (row: number): boolean => !Number.isNaN(diameters[row]) && filled?.[row] !== 1;
  const points: [number, number][] = [];
  let [count, absent] = [0, 0];
  for (const [first, end] of runsOf(times.length, (row) => measured(row) === measured(row - 1))) {
    const short = times[end] - times[first - 1] <= maxGapS + ROUNDING_S;
    if (measured(first)) count += end - first;
    for (let row = first; row < end; row++) {
      const leftOut = absentBefore(times, row, step);
      absent += leftOut;
      if (leftOut > 0 && times[row] - times[row - 1] > maxGapS + ROUNDING_S) {
        const inset = Math.min(step, (times[row] - times[row - 1]) / 3);
        points.push([times[row - 1] + inset, NaN], [times[row] - inset, NaN]);
      }
      if (!measured(row) && !short) points.push([times[row], NaN]);
      else if (!Number.isNaN(diameters[row])) points.push([times[row], diameters[row]]);
    }
  }
  return {
    times: Float64Array.from(points, ([time]) => time),
    values: Float64Array.from(points, ([, value]) => value),
    missingShare: times.length > 0 ? 1 - count / (times.length + absent) : 1,
  };
}
