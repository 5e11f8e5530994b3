/** Arithmetic on evenly sampled series, for finding presses and faults. */

export function mean(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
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
  const [sums, means] = [new Float64Array(n + 1), new Float64Array(n)];
  for (let i = 0; i < n; i++) sums[i + 1] = sums[i] + (values[i] - values[0]);
  for (let i = 0; i < n; i++) {
    const from = Math.max(0, i - radius);
    const to = Math.min(n, i + radius + 1);
    means[i] = values[0] + (sums[to] - sums[from]) / (to - from);
  }
  return means;
}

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
