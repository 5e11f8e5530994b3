import { nanMean } from './channels.js';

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
