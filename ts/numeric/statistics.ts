const present = (values: Float64Array): Float64Array => values.filter((value) => !Number.isNaN(value));

/** Ignores `NaN`, and is `NaN` where nothing is left. */
export function median(values: Float64Array): number {
  const sorted = present(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** With n − 1, ignoring `NaN`. */
export function standardDeviation(values: Float64Array): number {
  const kept = present(values);
  const mean = nanMean(kept);
  return Math.sqrt((nanMean(kept.map((value) => (value - mean) ** 2)) * kept.length) / (kept.length - 1));
}

/** The mean of rows `from` up to `to`, ignoring `NaN`. */
export function nanMean(values: Float64Array, from = 0, to: number = values.length): number {
  let [sum, count] = [0, 0];
  for (let row = from; row < to; row++) {
    if (Number.isNaN(values[row])) continue;
    sum += values[row];
    count++;
  }
  return sum / count;
}
