import { splineThrough } from '../numeric/spline.js';
import { inBlocks } from './blocks.js';
import { takeRows, type Column } from './columns.js';
import { difference, halves, since } from './timestamps.js';

/** The kinds that pick one of the samples. `nearest` takes the earlier of two equally near, `nearest-up` the later. */
export type StepKind = 'nearest' | 'nearest-up' | 'previous' | 'next' | 'zero';
export const STEP_KINDS: readonly StepKind[] = ['nearest', 'nearest-up', 'previous', 'next', 'zero'];

/** As in SciPy's `interp1d`. */
export type InterpolationKind = StepKind | 'linear' | 'quadratic' | 'cubic';

export const isStepKind = (kind: InterpolationKind): kind is StepKind => STEP_KINDS.includes(kind as StepKind);

/** What `placeBlock` counts, by its place in an array. */
const [UNREACHED, WIDEST_NS] = [0, 1];

/** Fills `left` and `share`, and returns the tally. */
function place(
  from: BigInt64Array,
  to: BigInt64Array,
  maxGapNs: number,
  left: Int32Array,
  share: Float64Array,
): Float64Array {
  if (from.length === 0) return Float64Array.of(share.fill(NaN).length, 0);
  const [source, target] = [halves(from), halves(to)];
  const tally = new Float64Array(2);
  inBlocks(to.length, (first, end) => placeBlock(source, target, maxGapNs, left, share, tally, first, end));
  return tally;
}

function placeBlock(
  source: Int32Array,
  target: Int32Array,
  maxGapNs: number,
  left: Int32Array,
  share: Float64Array,
  tally: Float64Array,
  first: number,
  end: number,
): void {
  const last = (source.length >> 1) - 1;
  let row = first > 0 ? left[first - 1] : 0;
  for (let i = first; i < end; i++) {
    let untilNext = 0;
    for (; row < last; row++) {
      untilNext = difference(source, row + 1, target, i);
      if (untilNext > 0) break;
    }
    left[i] = row;
    const sinceRow = difference(target, i, source, row);
    if (row < last && sinceRow > 0 && sinceRow < maxGapNs && untilNext < maxGapNs) {
      const step = sinceRow + untilNext;
      share[i] = sinceRow / step;
      if (step > tally[WIDEST_NS]) tally[WIDEST_NS] = step;
    } else if (sinceRow !== 0) {
      share[i] = NaN;
      tally[UNREACHED]++;
    }
  }
}

/** A column, and the array for its new values. */
type Carried = readonly [values: Float64Array, result: Float64Array];

/**
 * Two columns at once, which reads `left` and `share` half as often. On a sample, the next one must not count, as it may
 * be missing. A share of `NaN` makes the result so.
 */
function blend(
  [a, toA]: Carried,
  [b, toB]: Carried,
  left: Int32Array,
  share: Float64Array,
  first: number,
  end: number,
): void {
  for (let i = first; i < end; i++) {
    const row = left[i];
    const part = share[i];
    const fromA = a[row];
    const fromB = b[row];
    if (part > 0) {
      toA[i] = fromA + part * (a[row + 1] - fromA);
      toB[i] = fromB + part * (b[row + 1] - fromB);
    } else {
      toA[i] = fromA + part;
      toB[i] = fromB + part;
    }
  }
}

function linear(columns: readonly Float64Array[], left: Int32Array, share: Float64Array): Float64Array[] {
  const carried = columns.map((values): Carried => [values, new Float64Array(left.length)]);
  inBlocks(left.length, (first, end) => {
    for (let i = 0; i < carried.length; i += 2)
      blend(carried[i], carried.at(i + 1) ?? carried[i], left, share, first, end);
  });
  return carried.map(([, result]) => result);
}

/** Carries columns from one set of rising timestamps to another. Where the new ones lie is worked out once for all. */
export class Resampler {
  /** For each new timestamp, the last row at or before it. */
  readonly left: Int32Array;
  /** How far it lies towards the next row, from 0 up to 1; `NaN` outside the samples or too far from one. */
  readonly share: Float64Array;
  /** How many new timestamps get no value. */
  readonly unreached: number;
  /** The longest step between two samples within which a new timestamp gets a value. */
  readonly widestNs: number;
  readonly #from: BigInt64Array;
  readonly #to: BigInt64Array;
  readonly #maxGapNs: number;
  readonly #picks = new Map<StepKind, Int32Array>();
  readonly #splines = new Map<string, (values: Float64Array) => Float64Array>();

  constructor(from: BigInt64Array, to: BigInt64Array, maxGapNs: number) {
    this.#from = from;
    this.#to = to;
    this.#maxGapNs = maxGapNs;
    this.left = new Int32Array(to.length);
    this.share = new Float64Array(to.length);
    const tally = place(from, to, maxGapNs, this.left, this.share);
    this.unreached = tally[UNREACHED];
    this.widestNs = tally[WIDEST_NS];
  }

  pick<Values extends Column>(values: Values, kind: StepKind): Values {
    let rows = this.#picks.get(kind);
    if (!rows) {
      const { left, share } = this;
      const beyond = { nearest: 0.5, 'nearest-up': 0.5 - Number.EPSILON / 4, previous: 1, zero: 1, next: 0 }[kind];
      rows = new Int32Array(left.length);
      for (let i = 0; i < rows.length; i++) rows[i] = share[i] > beyond ? left[i] + 1 : share[i] >= 0 ? left[i] : -1;
      this.#picks.set(kind, rows);
    }
    return takeRows(values, rows);
  }

  interpolate(columns: readonly Float64Array[], kind: InterpolationKind): Float64Array[] {
    if (isStepKind(kind)) return columns.map((values) => this.pick(values, kind));
    const results = linear(columns, this.left, this.share);
    if (kind !== 'linear') results.forEach((result, i) => this.#refine(result, columns[i], kind === 'cubic' ? 3 : 2));
    return results;
  }

  /**
   * Replaces linear values by a spline's. A spline ends at a missing value, a repeated timestamp or a gap that is not
   * bridged anywhere, so that none of these spoils the rest.
   */
  #refine(result: Float64Array, values: Float64Array, degree: 2 | 3): void {
    const { left, share } = this;
    const words = halves(this.#from);
    const joined = (row: number): boolean => {
      const step = difference(words, row + 1, words, row);
      return step > 0 && step < 2 * this.#maxGapNs && Number.isFinite(values[row] + values[row + 1]);
    };
    for (let first = 0, begin = 0; first < values.length;) {
      let last = first;
      while (last + 1 < values.length && joined(last)) last++;
      while (begin < left.length && (left[begin] < first || this.#to[begin] < this.#from[first])) begin++;
      let end = begin;
      while (end < left.length && left[end] < last) end++;
      if (end > begin) {
        const curve = this.#spline(first, last, degree, begin, end)(values.subarray(first, last + 1));
        for (let i = begin; i < end; i++) if (share[i] > 0) result[i] = curve[i - begin];
      }
      [first, begin] = [last + 1, end];
    }
  }

  #spline(
    first: number,
    last: number,
    degree: 2 | 3,
    begin: number,
    end: number,
  ): (values: Float64Array) => Float64Array {
    const key = [first, last, degree].join();
    let spline = this.#splines.get(key);
    if (!spline) {
      const origin = this.#from[first];
      const x = since(this.#from.subarray(first, last + 1), origin);
      spline = splineThrough(x, degree, since(this.#to.subarray(begin, end), origin));
      this.#splines.set(key, spline);
    }
    return spline;
  }
}
