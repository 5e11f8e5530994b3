import { MISSING_INT64, type Column } from '../io/csv/columns.js';
import { describeValue, invalidInput } from '../runtime/errors.js';
import { isArrayLike, isRecord } from '../runtime/options.js';
import { timestampArray } from './timestamps.js';

export type { Column };

export const TIMESTAMP = 'timestamp [ns]';
export const START = 'start timestamp [ns]';
export const END = 'end timestamp [ns]';
export const DURATION = 'duration [ms]';
export const INTERPOLATED = 'interpolated';
export const EPOCH_TIME = 'epoch time [s]';
export const RECORDING_ID = 'recording id';
export const SECTION_ID = 'section id';
/** Numbers the stretches between the jumps of a clock, from 0. A table has it only where its clock jumped. */
export const CLOCK = 'clock index';
export const EYE_ID = 'eye id';
/** Pupil Core's eye cameras, by their ids. */
export const EYES = ['right', 'left'];
export const QUATERNION = ['quaternion w', 'quaternion x', 'quaternion y', 'quaternion z'] as const;

/** Any array of numbers, bigints, strings or booleans, in which `null` is a missing value. */
export type ColumnInput = ArrayLike<number | bigint | string | boolean | null | undefined>;

/** Columns by name: an object, a `Map`, or a list of pairs. */
export type ColumnsInput = Readonly<Record<string, ColumnInput>> | Iterable<readonly [string, ColumnInput]>;

/**
 * How a column's values combine. A `label` is never averaged; an `angle` is in degrees on a circle; everything else is
 * `continuous`.
 */
export type ColumnKind = 'continuous' | 'angle' | 'label';

/** Whether a column marks values that were filled in: `interpolated`, or such as `pupil diameter left interpolated`. */
export const marksFilling = (name: string): boolean => name === INTERPOLATED || name.endsWith(` ${INTERPOLATED}`);

/** The column that says which values of a cleaned column were filled in. */
export const flagColumnOf = (column: string): string => `${column.replace(/ \[[^[]*\]$/, '')} ${INTERPOLATED}`;

export function kindByName(name: string): ColumnKind {
  if (/(^|[ _])(id|index|idx)$|^worn$|^(gaze|fixation) detected |(^| )interpolated$/i.test(name)) return 'label';
  return /^(roll|pitch|yaw) \[deg\]$/.test(name) ? 'angle' : 'continuous';
}

/** Whether a caller's array holds whole numbers or flags by its type, which makes it a label as in PyNeon. */
export function holdsLabels(values: ColumnInput): boolean {
  if (!ArrayBuffer.isView(values)) return typeof values[0] === 'boolean';
  return !(values instanceof Float64Array || values instanceof Float32Array);
}

export function entriesOf(columns: ColumnsInput): (readonly [string, ColumnInput])[] {
  if (typeof columns === 'object' && Symbol.iterator in Object(columns)) {
    const entries: unknown[] = [...(columns as Iterable<unknown>)];
    if (entries.every((entry) => Array.isArray(entry) && typeof entry[0] === 'string')) {
      return entries as [string, ColumnInput][];
    }
  } else if (isRecord(columns) && !(columns instanceof Promise))
    return Object.entries(columns as Record<string, ColumnInput>);
  throw invalidInput(`The columns must be an object of arrays by name, not ${describeValue(columns)}.`);
}

/** Checks a caller's array and gives it one of the three column types. */
export function toColumn(name: string, values: unknown, copy: boolean): Column {
  const label = `The column "${name}"`;
  if (!isArrayLike(values)) throw invalidInput(`${label} must be an array, not ${describeValue(values)}.`);
  if (values instanceof BigInt64Array) return copy ? values.slice() : values;
  if (name.endsWith('[ns]')) return timestampArray(values, `"${name}"`);
  if (values instanceof Float64Array) return copy ? values.slice() : values;
  const items: unknown[] = Array.isArray(values) ? values : Array.from(values);
  const type = typeof items.find((item) => item !== null && item !== undefined);
  if (type === 'bigint') return timestampArray(items, `"${name}"`);
  const stray = items.findIndex((item) => typeof item !== type && item !== null && item !== undefined);
  if (stray >= 0 || !['string', 'number', 'boolean', 'undefined'].includes(type)) {
    const found = stray >= 0 ? `row ${stray} is ${describeValue(items[stray])}` : `it holds ${type}s`;
    throw invalidInput(`${label} must hold only numbers or only strings, but ${found}.`);
  }
  if (type === 'string' || (type === 'undefined' && name === 'name')) {
    const whole = !items.includes(null) && !items.includes(undefined);
    return whole && !copy ? (items as string[]) : Array.from(items, (item) => (item ?? '') as string);
  }
  return Float64Array.from(items, (item) => Number(item ?? NaN));
}

/** The values at `rows`; a row of -1 gives a missing value. */
export function takeRows<Values extends Column>(column: Values, rows: ArrayLike<number>): Values;
export function takeRows(column: Column, rows: ArrayLike<number>): Column {
  if (column instanceof Float64Array) {
    const taken = new Float64Array(rows.length);
    for (let i = 0; i < taken.length; i++) taken[i] = rows[i] < 0 ? NaN : column[rows[i]];
    return taken;
  }
  if (column instanceof BigInt64Array) {
    const taken = new BigInt64Array(rows.length);
    for (let i = 0; i < taken.length; i++) taken[i] = rows[i] < 0 ? MISSING_INT64 : column[rows[i]];
    return taken;
  }
  return Array.from(rows, (row) => (row < 0 ? '' : column[row]));
}

/** Rows `from` up to `to`. Typed arrays share their memory. */
export function sliceRows(column: Column, from: number, to: number): Column {
  return column instanceof Float64Array || column instanceof BigInt64Array
    ? column.subarray(from, to)
    : column.slice(from, to);
}

/** The rows below `length` that pass a test. */
export function rowsWhere(length: number, test: (row: number) => boolean): Int32Array {
  const rows = new Int32Array(length);
  let count = 0;
  for (let row = 0; row < length; row++) if (test(row)) rows[count++] = row;
  return rows.subarray(0, count);
}

/** The tables' rows one after another, with missing values where a table lacks a column. */
export function stackRows(tables: readonly ReadonlyMap<string, Column>[]): Map<string, Column> {
  const lengths = tables.map((table) => [...table.values()].at(0)?.length ?? 0);
  const total = lengths.reduce((sum, length) => sum + length, 0);
  const stacked = new Map<string, Column>();
  for (const name of new Set(tables.flatMap((table) => [...table.keys()]))) {
    const parts = tables.map((table) => table.get(name));
    const present = parts.filter((part) => part !== undefined);
    const model = present.find((part) => part.length > 0) ?? present[0];
    if (present.some((part) => part.length > 0 && part.constructor !== model.constructor)) {
      throw invalidInput(`The column "${name}" holds values of different types in the tables to be joined.`);
    }
    const column = takeRows(model, new Int32Array(total).fill(-1));
    let offset = 0;
    parts.forEach((part = [], i) => {
      if (ArrayBuffer.isView(column) && part.length > 0) (column as Float64Array).set(part as Float64Array, offset);
      else for (let row = 0; row < part.length; row++) (column as unknown[])[offset + row] = part[row];
      offset += lengths[i];
    });
    stacked.set(name, column);
  }
  return stacked;
}
