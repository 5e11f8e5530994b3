/** A copy without `NaN`. A loop is several times faster than `filter`. */
function present(values: Float64Array): Float64Array {
  const kept = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) kept[count++] = values[i];
  return count === kept.length ? kept : kept.subarray(0, count);
}

/** Reorders values so that the one at `rank` is as if they were sorted, with none greater before it (Hoare's method). */
function select(values: Float64Array, rank: number): void {
  // An unlucky order would take quadratic time, so that is left to sorting.
  for (let low = 0, high = values.length - 1, rounds = 0; low < high; rounds++) {
    if (rounds > 64) return void values.subarray(low, high + 1).sort();
    const pivot = values[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i++] = values[j];
      values[j--] = swapped;
    }
    if (j < rank) low = i;
    if (i > rank) high = j;
  }
}

/** Ignores `NaN`, and is `NaN` where nothing is left. */
export function median(values: Float64Array): number {
  const kept = present(values);
  const upper = kept.length >> 1;
  select(kept, upper);
  let lower = kept.length % 2 === 1 ? kept[upper] : kept[0];
  for (let i = 1; i < upper; i++) if (kept[i] > lower) lower = kept[i];
  return (lower + kept[upper]) / 2;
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
