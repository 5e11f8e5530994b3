// Tells a device's uneven clock from samples that it left out. Times are rising, in any unit.
import { median } from '../numeric/statistics.js';

/**
 * The mean time between samples where none is left out. The median interval will not do: two eye cameras, and Pupil
 * Invisible, give short and long ones in turn.
 */
export function usualStep(times: Float64Array): number {
  const span = times.length > 16 ? 4 : 1;
  const rough = median(times.subarray(span).map((time, i) => (time - times[i]) / span || NaN));
  let [sum, count] = [0, 0];
  for (let row = 1; row < times.length; row++) {
    if (absentBefore(times, row, rough) > 0) continue;
    sum += times[row] - times[row - 1];
    count++;
  }
  return sum / count || rough;
}

/** How many samples the device left out before a row. A late sample that the next one makes up for leaves none out. */
export function absentBefore(times: Float64Array, row: number, step: number): number {
  const steps = (times[row] - times[row - 1]) / step;
  if (!(steps > 1.5)) return 0;
  const madeUp = times[row + 1] - times[row - 1] < 2.5 * step || times[row] - times[row - 2] < 2.5 * step;
  return madeUp ? 0 : Math.round(steps) - 1;
}
