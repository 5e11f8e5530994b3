/** A point of a line. A `y` of `NaN` breaks it. */
export type LinePoint = readonly [x: number, y: number];

/**
 * The points that draw a long line as all of them would: in each of `buckets` equal steps of the rising `x`, the first,
 * lowest, highest and last (Jugel and others, "M4", 2014). The line breaks at a missing value, and at a step in `x` of
 * `gap` or more, unless both lie within one bucket.
 */
export function thinLine(x: Float64Array, y: Float64Array, buckets: number, gap = Infinity): LinePoint[] {
  const points: LinePoint[] = [];
  const width = (x[x.length - 1] - x[0]) / buckets || 1;
  for (let start = 0, end = 0, previous = -1; start < x.length; start = end) {
    const limit = x[0] + width * (Math.floor((x[start] - x[0]) / width) + 1);
    let [first, low, high, last] = [-1, -1, -1, -1];
    for (; end < x.length && (end === start || x[end] < limit); end++) {
      if (!Number.isFinite(y[end])) continue;
      if (first < 0) first = low = high = end;
      if (y[end] < y[low]) low = end;
      if (y[end] > y[high]) high = end;
      last = end;
    }
    if (first < 0) continue;
    if (previous >= 0 && (first > previous + 1 || x[first] - x[previous] >= gap)) points.push([x[first], NaN]);
    for (const row of new Set([first, Math.min(low, high), Math.max(low, high), last])) points.push([x[row], y[row]]);
    previous = last;
  }
  return points;
}

/** Joins sorted intervals that are less than `resolution` apart, so that thousands of events draw as a few hundred. */
export function thinIntervals(
  intervals: readonly (readonly [number, number])[],
  resolution: number,
): [number, number][] {
  const joined: [number, number][] = [];
  for (const [start, end] of intervals) {
    const last = joined.at(-1);
    if (last && start - last[1] < resolution) last[1] = Math.max(last[1], end);
    else joined.push([start, end]);
  }
  return joined;
}
