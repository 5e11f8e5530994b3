import { describeValue, invalidInput } from '../../runtime/errors.js';
import { finiteNumber, finiteNumbers, isArrayLike, numberWhere, type Rule } from '../../runtime/options.js';

/** A stretch of time in seconds, such as a blink. It holds its start and not its end. */
export type Span = readonly [startS: number, endS: number];

/** Times that went through seconds differ from a limit in milliseconds by rounding, which must decide nothing. */
export const ROUNDING_S = 1e-9;

export const milliseconds = numberWhere('a number of milliseconds, 0 or more', (ms) => ms >= 0);

export function readTimes(value: unknown): Float64Array {
  const times = finiteNumbers(value, 'timesS');
  const row = times.findIndex((time, i) => i > 0 && time < times[i - 1]);
  if (row >= 0) throw invalidInput(`timesS must be in rising order, and timesS[${row}] is not.`);
  return times;
}

/** Copies `length` values. `null` and infinities become `NaN`, which is a missing value. */
export function readValues(value: unknown, name: string, length?: number): Float64Array {
  if (!isArrayLike(value)) throw invalidInput(`${name} must be an array of numbers, not ${describeValue(value)}.`);
  if (length !== undefined && value.length !== length)
    throw invalidInput(`${name} has ${value.length} values, where ${length} are needed.`);
  const values = new Float64Array(value.length);
  for (let i = 0; i < values.length; i++) {
    const item = value[i] ?? NaN;
    if (typeof item !== 'number') throw invalidInput(`${name}[${i}] must be a number, not ${describeValue(item)}.`);
    values[i] = Number.isFinite(item) ? item : NaN;
  }
  return values;
}

export const spans: Rule<Span[]> = (value, name) => {
  if (!Array.isArray(value))
    throw invalidInput(`${name} must be a list of [startS, endS], not ${describeValue(value)}.`);
  return value.map((span: unknown, i): Span => {
    const [start, end] =
      Array.isArray(span) && span.length === 2 ? span.map((s) => finiteNumber(s, `${name}[${i}]`)) : [1, 0];
    if (start <= end) return [start, end];
    throw invalidInput(`${name}[${i}] must be [startS, endS] in that order, not ${describeValue(span)}.`);
  });
};

/** How many of the rising times lie before `time`. */
export function rowsBefore(times: Float64Array, time: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Makes the values missing during each span, and for `paddingS` around it. */
export function blankSpans(times: Float64Array, values: Float64Array, during: readonly Span[], paddingS = 0): void {
  for (const [start, end] of during) {
    values.fill(NaN, rowsBefore(times, start - paddingS - ROUNDING_S), rowsBefore(times, end + paddingS - ROUNDING_S));
  }
}

/** The ranges `[first, end)` into which `length` items fall, where `joined(i)` says that item i goes with the one before. */
export function runsOf(length: number, joined: (index: number) => boolean): [number, number][] {
  const runs: [number, number][] = [];
  for (let first = 0, i = 1; i <= length; i++) {
    if (i < length && joined(i)) continue;
    runs.push([first, i]);
    first = i;
  }
  return runs;
}

/** Values at other rising times, on straight lines. They are `NaN` outside the times, and across a longer gap. */
export function valuesAt(
  times: Float64Array,
  values: Float64Array,
  at: Float64Array,
  maxGapS = Infinity,
): Float64Array {
  let after = rowsBefore(times, at[0]);
  return at.map((time) => {
    while (times[after] < time) after++;
    if (times[after] === time) return values[after];
    const gap = times[after] - times[after - 1];
    if (!(gap <= maxGapS)) return NaN;
    return values[after - 1] + ((values[after] - values[after - 1]) * (time - times[after - 1])) / gap;
  });
}
