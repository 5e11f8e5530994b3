import { lowPass } from '../../../numeric/low-pass.js';
import { describeValue, invalidInput } from '../../../runtime/errors.js';
import { numberWhere, readOptions, type Rule, type Rules } from '../../../runtime/options.js';
import { rowsWhere, takeRows } from '../../../table/columns.js';
import { absentBefore, usualStep } from '../../../table/lost-samples.js';
import {
  blankSpans,
  milliseconds,
  readTimes,
  readValues,
  ROUNDING_S,
  rowsBefore,
  runsOf,
  spans,
  type Span,
} from '../series.js';
import { dilationSpeedOutliers } from './dilation-speed.js';

/** The defaults are those of Kret and Sjak-Shie (2019), but for `maxGapMs`. */
export interface CleaningOptions {
  /** The least and greatest diameter that can be real. Default: `[1.5, 9]` for a column in mm, else all above 0. */
  range?: readonly [number, number];
  /** What is dropped before and after each blink, and each gap of more than 75 ms. Default: 50. */
  paddingMs?: number;
  /** The limit of the dilation speed, in median absolute deviations. `Infinity` keeps every sample. Default: 16. */
  madMultiplier?: number;
  /** The longest gap to fill, with its padding. Default: 500, since their 250 is less than a padded blink. */
  maxGapMs?: number;
  /** The cutoff of the zero-phase low-pass filter. `Infinity` filters nothing. Default: 4. */
  lowPassHz?: number;
}

export interface CleanTraceOptions extends CleaningOptions {
  /** On the clock of the times. */
  blinks?: readonly Span[];
}

/** What `cleanPupilTrace` gives. */
export interface CleanTrace {
  /** At the times that were given; `NaN` in gaps that were not filled. */
  readonly diameters: Float64Array;
  /** 1 where a value was filled in from the samples around a gap, and 0 elsewhere. */
  readonly interpolated: Float64Array;
  /** How many samples each step dropped, in the order of the steps. */
  readonly dropped: Readonly<Record<'missing' | 'blink' | 'range' | 'speed' | 'gapEdge', number>>;
}

const GAP_S = 0.075;
const ISLAND = { apartS: 0.04, leastS: 0.05 };

const aboveZero = numberWhere('a number above 0, or Infinity', (value) => value > 0);
const range: Rule<[number, number]> = (value, name) => {
  const [low, high] = (Array.isArray(value) && value.length === 2 ? value : []) as unknown[];
  if (typeof low === 'number' && typeof high === 'number' && low < high) return [low, high];
  throw invalidInput(`${name} must be [least, greatest], not ${describeValue(value)}.`);
};

export const cleaningRules: Rules<CleaningOptions> = {
  range,
  paddingMs: milliseconds,
  madMultiplier: aboveZero,
  maxGapMs: milliseconds,
  lowPassHz: aboveZero,
};

const presentRows = (values: Float64Array): Int32Array => rowsWhere(values.length, (row) => !Number.isNaN(values[row]));

/** A lid that closes spoils the samples beside a gap, and those left alone within one. Blinks have their padding already. */
function dropGapEdges(
  times: Float64Array,
  values: Float64Array,
  step: number,
  paddingS: number,
  padded: readonly Span[],
): void {
  const apart = (rows: Int32Array, i: number, leastS: number): boolean =>
    times[rows[i]] - times[rows[i - 1]] > leastS + ROUNDING_S &&
    (rows[i] > rows[i - 1] + 1 || absentBefore(times, rows[i], step) > 0);
  const inBlink = new Float64Array(times.length);
  blankSpans(times, inBlink, padded, paddingS);
  const before = presentRows(values);
  for (let i = 1; i < before.length; i++) {
    if (!apart(before, i, GAP_S)) continue;
    const [last, next] = [before[i - 1], before[i]];
    if (inBlink[last + 1] === 0) values.fill(NaN, rowsBefore(times, times[last] - paddingS + ROUNDING_S), last + 1);
    if (inBlink[next - 1] === 0) values.fill(NaN, next, rowsBefore(times, times[next] + paddingS - ROUNDING_S));
  }
  const rows = presentRows(values);
  const islands = runsOf(rows.length, (i) => !apart(rows, i, ISLAND.apartS));
  for (const [first, end] of islands.length > 1 ? islands : []) {
    if (times[rows[end - 1]] - times[rows[first]] < ISLAND.leastS - ROUNDING_S)
      values.fill(NaN, rows[first], rows[end - 1] + 1);
  }
}

/** Cleans checked samples, whose `values` it overwrites, and gives the result at the times `at`. */
export function cleanAt(
  times: Float64Array,
  values: Float64Array,
  at: Float64Array,
  options: CleanTraceOptions,
): CleanTrace {
  const { blinks = [], range: [least, greatest] = [Number.MIN_VALUE, Infinity], paddingMs = 50 } = options;
  const { madMultiplier = 16, maxGapMs = 500, lowPassHz = 4 } = options;
  const step = usualStep(times);
  let left = times.length;
  const countAfter = (drop: () => void): number => {
    drop();
    const before = left;
    left = presentRows(values).length;
    return before - left;
  };
  const dropped = {
    missing: countAfter(() => undefined),
    blink: countAfter(() => blankSpans(times, values, blinks, paddingMs / 1000)),
    range: countAfter(() => values.set(values.map((value) => (value >= least && value <= greatest ? value : NaN)))),
    speed: countAfter(() => dilationSpeedOutliers(times, values, madMultiplier).forEach((row) => (values[row] = NaN))),
    gapEdge: countAfter(() => dropGapEdges(times, values, step, paddingMs / 1000, blinks)),
  };

  const rows = presentRows(values);
  const [keptTimes, kept] = [takeRows(times, rows), takeRows(values, rows)];
  const whole = (i: number): boolean => rows[i] === rows[i - 1] + 1 && absentBefore(times, rows[i], step) === 0;
  const fillable = (i: number): boolean => whole(i) || keptTimes[i] - keptTimes[i - 1] <= maxGapMs / 1000 + ROUNDING_S;
  const [diameters, interpolated] = [new Float64Array(at.length).fill(NaN), new Float64Array(at.length)];
  const within = (from: number, to: number): [number, number] => [rowsBefore(at, from), rowsBefore(at, to)];
  for (const [first, end] of runsOf(rows.length, fillable)) {
    const [from, to] = within(keptTimes[first], keptTimes[end - 1] + ROUNDING_S);
    diameters.set(
      lowPass(keptTimes.subarray(first, end), kept.subarray(first, end), at.subarray(from, to), step, lowPassHz),
      from,
    );
    for (let i = first + 1; i < end; i++) {
      if (!whole(i)) interpolated.fill(1, ...within(keptTimes[i - 1] + ROUNDING_S, keptTimes[i]));
    }
  }
  return { diameters, interpolated, dropped };
}

/**
 * Drops blinks, impossible diameters, dilation-speed outliers and the edges of gaps; fills short gaps with straight
 * lines; and filters each unbroken stretch by itself.
 */
export function cleanPupilTrace(
  timesS: ArrayLike<number>,
  diameters: ArrayLike<number>,
  options?: CleanTraceOptions,
): CleanTrace {
  const checked = readOptions<CleanTraceOptions>('eye.cleanPupilTrace', options, { ...cleaningRules, blinks: spans });
  const times = readTimes(timesS);
  return cleanAt(times, readValues(diameters, 'diameters', times.length), times, checked);
}
