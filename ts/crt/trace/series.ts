/** Arithmetic on evenly sampled series, for finding presses and faults. */

export function mean(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

export function extremes(values: Float64Array): { highest: number; lowest: number } {
  let [highest, lowest] = [-Infinity, Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] > highest) highest = values[i];
    if (values[i] < lowest) lowest = values[i];
  }
  return { highest, lowest };
}

/** The first index of the greatest value in `[from, to)`. */
export function indexOfMax(values: Float64Array, from = 0, to = values.length): number {
  let best = from;
  for (let i = from + 1; i < to; i++) if (values[i] > values[best]) best = i;
  return best;
}

/** The mean of each value and its `radius` neighbours on either side, or as many as there are. */
export function movingMean(values: Float64Array, radius: number): Float64Array {
  const n = values.length;
  const means = new Float64Array(n);
  // Two running sums, to either end of the window, spare an array of them.
  for (let i = 0, from = 0, to = 0, before = 0, through = 0; i < n; i++) {
    for (; to < n && to <= i + radius; to++) through += values[to] - values[0];
    for (; from < i - radius; from++) before += values[from] - values[0];
    means[i] = values[0] + (through - before) / (to - from);
  }
  return means;
}

/** How many samples were taken by a time. */
export const countUpTo = (times: Float64Array, time: number): number => times.findLastIndex((each) => each <= time) + 1;

/** The last sample that was taken by a time, or else the first. */
export const indexAt = (times: Float64Array, time: number): number => Math.max(countUpTo(times, time) - 1, 0);

/** How many samples of a trace make up a time in seconds, and at least one. */
export function samplesIn(seconds: number, times: Float64Array): number {
  const count = Math.round((seconds * (times.length - 1)) / (times[times.length - 1] - times[0]));
  return Math.min(Math.max(1, count), times.length);
}

/** A jump between neighbouring samples. */
export interface Step {
  readonly index: number;
  readonly size: number;
}

/**
 * The largest jump in a series that is otherwise slow, from index `from` on: a change over `span` samples that is
 * several times both the changes just before and after it and the usual change.
 */
export function largestStep(values: Float64Array, span: number, from: number): Step | undefined {
  const change = (i: number): number => (i >= 0 && i + span < values.length ? values[i + span] - values[i] : 0);
  const count = values.length - span;
  let total = 0;
  for (let i = 0; i < count; i++) total += Math.abs(values[i + span] - values[i]);
  let largest: Step | undefined;
  for (let i = Math.max(from, 0), toBeat = (6 * total) / count; i < count; i++) {
    const size = Math.abs(values[i + span] - values[i]);
    if (size > toBeat && size > 2.5 * Math.max(Math.abs(change(i - span)), Math.abs(change(i + span)))) {
      largest = { index: i + (span >> 1), size: change(i) };
      toBeat = size;
    }
  }
  return largest;
}
