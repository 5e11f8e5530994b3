import { median } from '../../../numeric/statistics.js';
import { rowsWhere } from '../../../table/columns.js';

/** No speed is taken across a longer gap. */
const MAX_INTERVAL_S = 0.2;

/**
 * In diameters per second. In a quiet or rounded signal the median deviation is next to nothing, and the light reflex
 * itself, at about one diameter per second, would be the outlier.
 */
const LEAST_LIMIT = 2;

/**
 * The rows at which the pupil changes too fast to be real (Kret and Sjak-Shie, 2019): the greater of the speeds to a
 * sample's two neighbours is more than `multiplier` median absolute deviations above the median.
 */
export function dilationSpeedOutliers(times: Float64Array, diameters: Float64Array, multiplier: number): Int32Array {
  const rows = rowsWhere(times.length, (row) => !Number.isNaN(diameters[row]));
  const speeds = new Float64Array(rows.length).fill(NaN);
  for (let i = 1; i < rows.length; i++) {
    const interval = times[rows[i]] - times[rows[i - 1]];
    if (interval === 0 || interval > MAX_INTERVAL_S) continue;
    speeds[i] = Math.abs(diameters[rows[i]] - diameters[rows[i - 1]]) / interval;
    if (!(speeds[i - 1] > speeds[i])) speeds[i - 1] = speeds[i];
  }
  const usual = median(speeds);
  const deviation = median(speeds.map((speed) => Math.abs(speed - usual)));
  const limit = Math.max(usual + multiplier * deviation, LEAST_LIMIT * median(diameters));
  return rows.filter((_, i) => speeds[i] > limit);
}
