import {
  circularMean,
  emptyQuaternions,
  exponential,
  logarithm,
  meanQuaternion,
  quaternionAt,
  relativeTo,
  setQuaternion,
  unwrapDegrees,
  wrapDegrees,
} from '../numeric/rotation.js';
import { nanMean } from '../numeric/statistics.js';
import { channelsOf } from './channels.js';
import type { Table } from './table.js';

/** The rows `from` up to `to` of an epoch, whose samples lie at `times`, and what is fitted to them. */
export interface Baseline {
  readonly times: Float64Array;
  readonly from: number;
  readonly to: number;
  readonly method: 'mean' | 'linear';
}

/** The baseline's mean or least-squares line at every time, ignoring `NaN`; `NaN` where too few samples are left. */
function trend(values: Float64Array, { times, from, to, method }: Baseline): Float64Array {
  const level = nanMean(values, from, to);
  if (method === 'mean') return times.map(() => level);
  const present = times.slice(from, to).map((time, i) => (Number.isNaN(values[from + i]) ? NaN : time));
  const middle = nanMean(present);
  const covariance = nanMean(present.map((time, i) => (time - middle) * (values[from + i] - level)));
  const slope = covariance / nanMean(present.map((time) => (time - middle) ** 2));
  return times.map((time) => level + slope * (time - middle));
}

function lessTrend(values: Float64Array, baseline: Baseline): Float64Array {
  return trend(values, baseline).map((expected, row) => values[row] - expected);
}

function anglesLessTrend(angles: Float64Array, baseline: Baseline): Float64Array {
  if (baseline.method === 'linear') return lessTrend(unwrapDegrees(angles), baseline).map(wrapDegrees);
  const mean = circularMean(angles.subarray(baseline.from, baseline.to));
  return angles.map((angle) => wrapDegrees(angle - mean));
}

/** Each rotation relative to the baseline's mean, or to the steady turn that fits the baseline best. */
function rotationsLessTrend(parts: Float64Array[], baseline: Baseline): Float64Array[] {
  const mean = meanQuaternion(parts, baseline.from, baseline.to);
  let turns = Array.from(baseline.times, (_, row) => relativeTo(mean, quaternionAt(parts, row)));
  if (baseline.method === 'linear') {
    const logarithms = turns.map(logarithm);
    const drift = [0, 1, 2].map((axis) =>
      trend(
        Float64Array.from(logarithms, (vector) => vector[axis]),
        baseline,
      ),
    );
    turns = turns.map((turn, row) => relativeTo(exponential(drift.map((axis) => axis[row])), turn));
  }
  const corrected = emptyQuaternions(turns.length);
  turns.forEach((turn, row) => setQuaternion(corrected, row, turn));
  return corrected;
}

/** These columns of an epoch, relative to its baseline. */
export function correctBaseline(
  epoch: Table,
  columns: readonly string[],
  baseline: Baseline,
): Map<string, Float64Array> {
  const { continuous, angle, quaternion } = channelsOf(epoch, columns);
  const rotations =
    quaternion.length > 0
      ? rotationsLessTrend(
          quaternion.map((name) => epoch.numbers(name)),
          baseline,
        )
      : [];
  return new Map([
    ...continuous.map((name) => [name, lessTrend(epoch.numbers(name), baseline)] as const),
    ...angle.map((name) => [name, anglesLessTrend(epoch.numbers(name), baseline)] as const),
    ...quaternion.map((name, i) => [name, rotations[i]] as const),
  ]);
}
