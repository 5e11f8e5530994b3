import {
  emptyQuaternions,
  facing,
  normalised,
  quaternionAt,
  setQuaternion,
  slerp,
  unwrapDegrees,
  withSteadySign,
  wrapDegrees,
} from '../numeric/rotation.js';
import { boolean, numberWhere, oneOf, type Rules } from '../runtime/options.js';
import { channelsOf, fillingFlags } from './channels.js';
import { EYE_ID, EYES, rowsWhere, takeRows, TIMESTAMP, type Column } from './columns.js';
import { isStepKind, Resampler, STEP_KINDS, type InterpolationKind, type StepKind } from './resampler.js';
import type { Table } from './table.js';
import { NS_PER_MS } from './timestamps.js';

export interface InterpolationOptions {
  /** For measurements. Default: `'linear'`. */
  floatKind?: InterpolationKind;
  /** For labels: ids, flags and text. Default: `'nearest'`. */
  otherKind?: StepKind;
  /** A new timestamp that is this far or more from the sample before or after it gets no value. Default: 500. */
  maxGapMs?: number;
  /**
   * Bridge `NaN` in a column as if those samples were not there. Default: false, which keeps it missing. Where
   * `metadata.interleaved` says that columns take turns, as Pupil Core's two eyes do, the other eye's rows are skipped.
   */
  skipMissing?: boolean;
}

export const DEFAULT_MAX_GAP_MS = 500;

export const interpolationRules: Rules<InterpolationOptions> = {
  floatKind: oneOf('linear', ...STEP_KINDS, 'quadratic', 'cubic'),
  otherKind: oneOf(...STEP_KINDS),
  maxGapMs: numberWhere('a number above 0, or Infinity', (value) => value > 0),
  skipMissing: boolean,
};

type Method = (resampler: Resampler, columns: Float64Array[], kind: InterpolationKind) => Float64Array[];

const numbers: Method = (resampler, columns, kind) => resampler.interpolate(columns, kind);

const angles: Method = (resampler, [values], kind) => {
  const { left, share } = resampler;
  const [unwrapped] = resampler.interpolate([unwrapDegrees(values)], kind);
  return [unwrapped.map((angle, i) => (share[i] === 0 ? values[left[i]] : wrapDegrees(angle)))];
};

/** Along the great circle where linear; a spline runs through the four parts and is put back on the sphere. */
const quaternions: Method = (resampler, columns, kind) => {
  const { left, share } = resampler;
  const curve = kind === 'linear' ? undefined : resampler.interpolate(withSteadySign(columns), kind);
  const result = emptyQuaternions(left.length);
  for (let i = 0; i < left.length; i++) {
    const before = quaternionAt(columns, left[i]);
    if (share[i] === 0) setQuaternion(result, i, before);
    else if (curve) setQuaternion(result, i, facing(normalised(quaternionAt(curve, i)), before));
    else setQuaternion(result, i, slerp(before, quaternionAt(columns, left[i] + 1), share[i]));
  }
  return result;
};

/** For a column of one eye: whether a row is that eye's, in which case `NaN` says that the eye was lost. */
function turnsOf(table: Table, column: string): ((row: number) => boolean) | undefined {
  const eye = EYES.findIndex((side) => column.split(' ').includes(side));
  const ids = table.has(EYE_ID) ? table.column(EYE_ID) : undefined;
  return eye >= 0 && ids ? (row) => ids[row] === eye : undefined;
}

/** A table's columns at other timestamps, in the table's order, and the resampler that placed them. */
export function interpolateColumns(
  table: Table,
  to: BigInt64Array,
  options: InterpolationOptions,
): { columns: Map<string, Column>; resampler: Resampler } {
  const { floatKind = 'linear', otherKind = 'nearest', maxGapMs = DEFAULT_MAX_GAP_MS } = options;
  const { skipMissing = table.metadata.interleaved === true } = options;
  const from = table.column(TIMESTAMP);
  const resampler = new Resampler(from, to, maxGapMs * NS_PER_MS);
  const columns = new Map<string, Column>(table.columns.map((name) => [name, to]));

  const carry = (group: readonly string[], method: Method): void => {
    let [values, own] = [group.map((name) => table.numbers(name)), resampler];
    if (skipMissing && values.some((part) => part.includes(NaN))) {
      const turns = options.skipMissing ? undefined : turnsOf(table, group[0]);
      const filled = (row: number): boolean => values.every((part) => !Number.isNaN(part[row]));
      const present = rowsWhere(from.length, (row) => filled(row) || turns?.(row) === true);
      values = values.map((part) => takeRows(part, present));
      own = new Resampler(takeRows(from, present), to, maxGapMs * NS_PER_MS);
    }
    const results = isStepKind(floatKind)
      ? values.map((part) => own.pick(part, floatKind))
      : method(own, values, floatKind);
    group.forEach((name, i) => columns.set(name, results[i]));
  };

  const { continuous, angle, quaternion, label } = channelsOf(table);
  for (const group of skipMissing ? continuous.map((name) => [name]) : [continuous]) carry(group, numbers);
  for (const name of angle) carry([name], angles);
  if (quaternion.length > 0) carry(quaternion, quaternions);
  for (const name of label) columns.set(name, resampler.pick(table.column(name), otherKind));
  // A value that is blended from a filled one is partly made up too.
  for (const name of isStepKind(floatKind) ? [] : fillingFlags(table))
    columns.set(name, resampler.interpolate([table.numbers(name)], 'linear')[0].map(Math.ceil));
  return { columns, resampler };
}
