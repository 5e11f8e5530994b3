import { PhysiolensError } from '../../runtime/errors.js';
import { rowsWhere, takeRows } from '../../table/columns.js';
import type { Stream } from '../../table/index.js';
import { absentBefore, usualStep } from '../../table/lost-samples.js';
import { NS_PER_S, since } from '../../table/timestamps.js';

const MAX_ROWS = 2 ** 26;

/** Rows at a steady rate that keep every sample as it is. */
export interface RegularRows {
  /** Each row's sample, or -1 where one was lost. */
  readonly rows: Int32Array;
  readonly timestamps: BigInt64Array;
  /** Over all rows, so that counting them reaches the last timestamp. */
  readonly rateHz: number;
}

/** The rows to write. Doubled timestamps would double the rate, so of those only the first is taken. */
function distinctRows({ timestamps, warnings }: Stream): Int32Array {
  const doubled = warnings.some(({ code }) => code === 'REPEATED_TIMESTAMPS');
  return rowsWhere(timestamps.length, (row) => !doubled || timestamps[row] !== timestamps[row - 1]);
}

/** Fills the gaps in one part of a stream with evenly spaced rows, for formats that take sampling to be regular. */
export function regularRows(stream: Stream): RegularRows {
  const distinct = distinctRows(stream);
  const source = takeRows(stream.timestamps, distinct);
  const times = since(source, stream.firstTimestamp ?? 0n);
  const step = usualStep(times);
  const stepsTo = (row: number): number => 1 + absentBefore(times, row, step);
  let length = 0;
  for (let row = 0; row < source.length; row++) length += stepsTo(row);
  if (length > MAX_ROWS)
    throw new PhysiolensError(
      'LIMIT_EXCEEDED',
      `Filling the gaps in the ${stream.type} stream would make ${length} rows.`,
    );
  const [rows, timestamps] = [new Int32Array(length).fill(-1), new BigInt64Array(length)];
  for (let row = 0, at = 0; row < source.length; row++) {
    const steps = stepsTo(row);
    for (let i = 1; i < steps; i++)
      timestamps[at++] = source[row - 1] + ((source[row] - source[row - 1]) * BigInt(i)) / BigInt(steps);
    rows[at] = distinct[row];
    timestamps[at++] = source[row];
  }
  return { rows, timestamps, rateHz: ((length - 1) * NS_PER_S) / Number(source[source.length - 1] - source[0]) };
}
