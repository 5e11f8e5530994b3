import { circularMean, emptyQuaternions, meanQuaternion, setQuaternion } from '../numeric/rotation.js';
import { nanMean } from '../numeric/statistics.js';
import { channelsOf, fillingFlags } from './channels.js';
import { takeRows, TIMESTAMP, type Column } from './columns.js';
import type { Table } from './table.js';
import { difference, halves } from './timestamps.js';

/** For each new timestamp: the first row of its window, the row after its last, and the nearest row or -1. */
function windowsAround(from: BigInt64Array, to: BigInt64Array, widthNs: number): Int32Array[] {
  const [source, target] = [halves(from), halves(to)];
  const [starts, ends, nearest] = [0, 1, 2].map(() => new Int32Array(to.length));
  for (let i = 0, start = 0, end = 0, row = 0; i < to.length; i++) {
    const offset = (at: number): number => difference(source, at, target, i);
    while (start < from.length && offset(start) < -widthNs / 2) start++;
    while (end < from.length && offset(end) <= widthNs / 2) end++;
    row = Math.max(row, start);
    while (row + 1 < end && offset(row + 1) < -offset(row)) row++;
    [starts[i], ends[i], nearest[i]] = [start, end, start < end ? row : -1];
  }
  return [starts, ends, nearest];
}

/** A table's columns averaged over a window around each new timestamp, and how many windows held no sample. */
export function averageColumns(
  table: Table,
  to: BigInt64Array,
  widthNs: number,
): { columns: Map<string, Column>; empty: number } {
  const [starts, ends, nearest] = windowsAround(table.column(TIMESTAMP), to, widthNs);
  const columns = new Map<string, Column>(table.columns.map((name) => [name, to]));
  const reduce = (name: string, over: (values: Float64Array, start: number, end: number) => number): void => {
    const values = table.numbers(name);
    columns.set(
      name,
      Float64Array.from(starts, (start, i) => over(values, start, ends[i])),
    );
  };

  const { continuous, angle, quaternion, label } = channelsOf(table);
  for (const name of continuous) reduce(name, nanMean);
  for (const name of angle) reduce(name, (values, start, end) => circularMean(values.subarray(start, end)));
  for (const name of label) columns.set(name, takeRows(table.column(name), nearest));
  // One filled sample is enough to make a mean partly made up.
  for (const name of fillingFlags(table)) reduce(name, (values, start, end) => Math.ceil(nanMean(values, start, end)));
  if (quaternion.length > 0) {
    const [parts, means] = [quaternion.map((name) => table.numbers(name)), emptyQuaternions(to.length)];
    starts.forEach((start, i) => setQuaternion(means, i, meanQuaternion(parts, start, ends[i])));
    quaternion.forEach((name, i) => columns.set(name, means[i]));
  }
  return { columns, empty: nearest.filter((row) => row < 0).length };
}
