/**
 * Speed and acceleration from the least-squares parabola through the samples within `reachS` of each. They are `NaN`
 * where that window is cut off by a gap, which is a missing value, or by an end.
 */
export function derivatives(
  times: Float64Array,
  values: Float64Array,
  reachS: number,
): { speed: Float64Array; acceleration: Float64Array } {
  const [speed, acceleration] = [times.map(() => NaN), times.map(() => NaN)];
  for (let row = 0, first = 0, last = 0; row < times.length; row++) {
    while (times[first + 1] <= times[row] - reachS) first++;
    while (times[last] < times[row] + reachS) last++;
    if (last === times.length || times[first] > times[row] - reachS) continue;
    let [s1, s2, s3, s4, y0, y1, y2] = [0, 0, 0, 0, 0, 0, 0];
    for (let i = first; i <= last; i++) {
      const t = times[i] - times[row];
      const y = values[i] - values[row];
      s1 += t;
      s2 += t * t;
      s3 += t * t * t;
      s4 += t * t * t * t;
      y0 += y;
      y1 += y * t;
      y2 += y * t * t;
    }
    const n = last - first + 1;
    const [tt, tq, qq] = [s2 - (s1 * s1) / n, s3 - (s1 * s2) / n, s4 - (s2 * s2) / n];
    const [ty, qy] = [y1 - (s1 * y0) / n, y2 - (s2 * y0) / n];
    const determinant = tt * qq - tq * tq;
    speed[row] = (ty * qq - qy * tq) / determinant;
    acceleration[row] = (2 * (qy * tt - ty * tq)) / determinant;
  }
  return { speed, acceleration };
}
