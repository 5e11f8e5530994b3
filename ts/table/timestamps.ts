import { MISSING_INT64 } from '../io/csv/columns.js';
import { median } from '../numeric/statistics.js';
import { describeValue, invalidInput, PhysiolensError } from '../runtime/errors.js';
import { isArrayLike, type Rule } from '../runtime/options.js';
import { inBlocks } from './blocks.js';

export const NS_PER_S = 1e9;
export const NS_PER_MS = 1e6;

/** More rows than this are a mistake in a rate, and would end the process rather than throw. */
const MAX_GRID = 2 ** 27;

/** The low and high halves of each value. Arithmetic on these is exact, and many times faster than on `bigint`. */
export function halves(timestamps: BigInt64Array): Int32Array {
  return new Int32Array(timestamps.buffer, timestamps.byteOffset, 2 * timestamps.length);
}

/** `a[i] - b[j]`, from their halves. Exact for times up to 104 days apart, and never of the wrong sign. */
export function difference(a: Int32Array, i: number, b: Int32Array, j: number): number {
  return (a[2 * i + 1] - b[2 * j + 1]) * 2 ** 32 + ((a[2 * i] >>> 0) - (b[2 * j] >>> 0));
}

/** The time since `origin`, in units of `unitNs`. The subtraction comes first, so no digit is lost. */
export function since(timestamps: BigInt64Array, origin: bigint, unitNs = 1): Float64Array {
  const [words, zero] = [halves(timestamps), halves(BigInt64Array.of(origin))];
  const times = new Float64Array(timestamps.length);
  for (let i = 0; i < times.length; i++) times[i] = difference(words, i, zero, 0) / unitNs;
  return times;
}

/** Lowers `range[0]` and raises `range[1]` to take in the steps that lead to the rows from `first` up to `end`. */
function widenBySteps(range: Float64Array, words: Int32Array, first: number, end: number): void {
  for (let row = first; row < end; row++) {
    const step = difference(words, row, words, row - 1);
    if (step < range[0]) range[0] = step;
    if (step > range[1]) range[1] = step;
  }
}

/** The least and the greatest step from one row to the next, in nanoseconds. Most checks of a clock need no more. */
export function stepRange(timestamps: BigInt64Array): { least: number; greatest: number } {
  const words = halves(timestamps);
  const range = Float64Array.of(Infinity, -Infinity);
  inBlocks(timestamps.length, (first, end) => widenBySteps(range, words, Math.max(first, 1), end));
  return { least: range[0], greatest: range[1] };
}

/** The first row whose timestamp is less than the one before it, or -1. */
export function firstDescent(timestamps: BigInt64Array): number {
  for (let i = 1; i < timestamps.length; i++) if (timestamps[i] < timestamps[i - 1]) return i;
  return -1;
}

/** The rows in order of time; equal ones keep their order. */
export function timeOrder(timestamps: BigInt64Array): number[] {
  const words = halves(timestamps);
  return Array.from(timestamps, (_, row) => row).sort((a, b) => difference(words, a, words, b));
}

/** How many of the sorted timestamps lie before `timestamp`. */
export function countBefore(timestamps: BigInt64Array, timestamp: bigint): number {
  let [low, high] = [0, timestamps.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (timestamps[middle] < timestamp) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The row of the sorted timestamps that is closest, the earlier of two; -1 where there are none. */
export function nearestRow(timestamps: BigInt64Array, timestamp: bigint): number {
  const after = countBefore(timestamps, timestamp);
  if (after === timestamps.length) return after - 1;
  return after > 0 && timestamp - timestamps[after - 1] <= timestamps[after] - timestamp ? after - 1 : after;
}

/** The median step between distinct timestamps, in nanoseconds; `NaN` where there is none. */
export function medianInterval(timestamps: BigInt64Array): number {
  const words = halves(timestamps);
  const all = new Float64Array(Math.max(timestamps.length - 1, 0));
  for (let i = 0; i < all.length; i++) all[i] = difference(words, i + 1, words, i);
  return median(all.filter((step) => step > 0));
}

/** The whole nanoseconds between samples at a rate, rounded down as in PyNeon. */
export const stepAt = (rateHz: number): number => Math.max(1, Math.floor(NS_PER_S / rateHz + 1e-6));

/** Makes each of the rows from `first` up to `end` one step later than the row before it. */
function stepOn(words: Int32Array, step: Int32Array, first: number, end: number): void {
  const stepLow = step[0];
  const stepHigh = step[1];
  let low = words[2 * first - 2];
  let high = words[2 * first - 1];
  for (let row = first; row < end; row++) {
    low = (low + stepLow) | 0;
    high = (high + stepHigh + (low >>> 0 < stepLow >>> 0 ? 1 : 0)) | 0;
    words[2 * row] = low;
    words[2 * row + 1] = high;
  }
}

/** Timestamps from `first`, `stepNs` apart, up to and including `last`. */
export function evenTimestamps(first: bigint, last: bigint, stepNs: number): BigInt64Array {
  const length = last < first ? 0 : Number((last - first) / BigInt(stepNs)) + 1;
  if (length > MAX_GRID) {
    throw new PhysiolensError(
      'LIMIT_EXCEEDED',
      `A step of ${stepNs} ns would make ${length} rows. Choose a lower rate.`,
    );
  }
  const timestamps = new BigInt64Array(length);
  const words = halves(timestamps);
  const step = halves(BigInt64Array.of(BigInt(stepNs)));
  timestamps.fill(first, 0, 1);
  inBlocks(length, (row, end) => stepOn(words, step, Math.max(row, 1), end));
  return timestamps;
}

/** A number of some unit as whole nanoseconds. The whole part is scaled exactly. */
export function toNanoseconds(value: number | bigint, unitNs: number): bigint {
  if (typeof value === 'bigint') return value * BigInt(unitNs);
  const whole = Math.trunc(value);
  return BigInt(whole) * BigInt(unitNs) + BigInt(Math.round((value - whole) * unitNs));
}

/** A timestamp in nanoseconds. A `number` is taken only where it cannot have been rounded. */
export const timestamp: Rule<bigint> = (value, name) => {
  if (typeof value === 'bigint' && value === BigInt.asIntN(64, value)) return value;
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  const rounded = Number.isInteger(value) ? ' A number of that size has lost its last digits.' : '';
  throw invalidInput(`${name} must be a bigint of nanoseconds, not ${describeValue(value)}.${rounded}`);
};

export const timestampArray: Rule<BigInt64Array> = (value, name) => {
  if (value instanceof BigInt64Array) return value;
  if (!isArrayLike(value)) throw invalidInput(`${name} must be an array of timestamps, not ${describeValue(value)}.`);
  return BigInt64Array.from(Array.from(value), (item, i) =>
    item === null ? MISSING_INT64 : timestamp(item, `${name}[${i}]`),
  );
};

/** Copies timestamps that a result is to have. */
export const risingTimestamps: Rule<BigInt64Array> = (value, name) => {
  const timestamps = timestampArray(value, name).slice();
  const row = timestamps[0] === MISSING_INT64 ? 0 : firstDescent(timestamps);
  if (row >= 0)
    throw invalidInput(
      `${name} must be in rising order, and ${name}[${row}] is not. If their clock jumps, take each stretch by itself.`,
    );
  return timestamps;
};
