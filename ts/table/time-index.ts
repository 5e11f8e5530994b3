import { MISSING_INT64 } from '../io/csv/columns.js';
import { describeValue, invalidInput } from '../runtime/errors.js';
import { finiteNumber, readOptions, wholeNumber, type Rules } from '../runtime/options.js';
import { entriesOf, holdsLabels, takeRows, toColumn, type ColumnInput, type ColumnsInput } from './columns.js';
import {
  countBefore,
  firstDescent,
  NS_PER_S,
  timeOrder,
  timestamp,
  timestampArray,
  toNanoseconds,
} from './timestamps.js';

/** What to keep. Both ends are inclusive, a missing end is open, and the bounds that are given must all hold. */
export interface CropRange {
  /** Timestamps. */
  fromNs?: bigint;
  toNs?: bigint;
  /** Seconds since the first row. */
  fromS?: number;
  toS?: number;
  /** Rows, from 0. */
  fromRow?: number;
  toRow?: number;
}

/** Anything with timestamps in rising order: a stream, events or a video. */
export interface Timed {
  readonly timestamps: BigInt64Array;
}

const cropRules: Rules<CropRange> = {
  fromNs: timestamp,
  toNs: timestamp,
  fromS: finiteNumber,
  toS: finiteNumber,
  fromRow: wholeNumber,
  toRow: wholeNumber,
};

/** The first row within a range, and the row after the last. */
export function cropRows(timestamps: BigInt64Array, range: CropRange): [number, number] {
  const bounds = readOptions('crop', range, cropRules);
  if (Object.keys(bounds).length === 0) throw invalidInput(`crop needs a bound: ${Object.keys(cropRules).join(', ')}.`);
  for (const unit of ['Ns', 'S', 'Row'] as const) {
    const [from = -Infinity, to = Infinity] = [bounds[`from${unit}`], bounds[`to${unit}`]];
    if (from > to) throw invalidInput(`from${unit} (${String(from)}) is after to${unit} (${String(to)}).`);
  }
  const absolute = (s?: number): bigint | undefined =>
    s === undefined ? undefined : (timestamps.at(0) ?? 0n) + toNanoseconds(s, NS_PER_S);
  let [start, end] = [bounds.fromRow ?? 0, (bounds.toRow ?? timestamps.length) + 1];
  for (const from of [bounds.fromNs, absolute(bounds.fromS)]) {
    if (from !== undefined) start = Math.max(start, countBefore(timestamps, from));
  }
  for (const to of [bounds.toNs, absolute(bounds.toS)]) {
    if (to !== undefined) end = Math.min(end, countBefore(timestamps, to + 1n));
  }
  return [start, Math.max(start, end)];
}

/** As `cropRows`, for the span of something else. */
export function restrictRows(timestamps: BigInt64Array, other: Timed): [number, number] {
  const span = (Object(other) as Partial<Timed>).timestamps;
  if (!(span instanceof BigInt64Array))
    throw invalidInput(`restrict needs a stream or a video, not ${describeValue(other)}.`);
  return span.length === 0 ? [0, 0] : cropRows(timestamps, { fromNs: span[0], toNs: span[span.length - 1] });
}

/** The columns with their rows in order of the first of `keys` that they have, and the first row that was out of order. */
export function inTimeOrder(
  columns: ColumnsInput,
  keys: readonly string[],
): { entries: (readonly [string, ColumnInput])[]; descent: number } {
  const entries = entriesOf(columns);
  const key = keys.flatMap((wanted) => entries.filter(([name]) => name === wanted)).at(0);
  if (!key) {
    const present = entries.map(([name]) => `"${name}"`).join(', ') || 'none';
    throw invalidInput(`A column "${keys.join('" or "')}" is needed. The columns are: ${present}.`);
  }
  const timestamps = timestampArray(key[1], `"${key[0]}"`);
  const descent = firstDescent(timestamps);
  const missing = descent >= 0 || timestamps[0] === MISSING_INT64 ? timestamps.indexOf(MISSING_INT64) : -1;
  if (missing >= 0) throw invalidInput(`The column "${key[0]}" has no value in row ${missing}.`);
  if (descent < 0) return { entries, descent };
  const order = timeOrder(timestamps);
  const sorted = entries.map(([name, values]): [string, ColumnInput] => {
    const column = toColumn(name, values, false);
    // A column of another length is left for the table to refuse.
    if (column.length !== order.length) return [name, values];
    if (!(column instanceof Float64Array && holdsLabels(values))) return [name, takeRows(column, order)];
    // Keeps the array's type, which marks it as labels.
    return [name, (values as unknown as number[]).map((_, row) => values[order[row]] as number)];
  });
  return { entries: sorted, descent };
}
