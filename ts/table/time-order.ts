// Puts the rows of streams and events in order: by run of the clock, and by time within each.
import { MISSING_INT64 } from '../io/csv/columns.js';
import { invalidInput, type Warning } from '../runtime/errors.js';
import { clockJumpWarning, findClocks, NO_CLOCK } from './clock-jumps.js';
import {
  CLOCK,
  entriesOf,
  holdsLabels,
  START,
  takeRows,
  TIMESTAMP,
  toColumn,
  type Column,
  type ColumnInput,
  type ColumnsInput,
} from './columns.js';
import { allRows, groupRows, RECORDING_COLUMNS } from './row-groups.js';
import { difference, firstDescent, halves, stepRange, timestampArray } from './timestamps.js';

type Entry = readonly [string, ColumnInput];

/** The first of `keys` that is among the columns. It must have a value in every row. */
function timestampsOf(entries: readonly Entry[], keys: readonly string[]): BigInt64Array {
  const key = keys.flatMap((wanted) => entries.filter(([name]) => name === wanted)).at(0);
  if (!key) {
    const present = entries.map(([name]) => `"${name}"`).join(', ') || 'none';
    throw invalidInput(`A column "${keys.join('" or "')}" is needed. The columns are: ${present}.`);
  }
  const timestamps = timestampArray(key[1], `"${key[0]}"`);
  const missing = timestamps.indexOf(MISSING_INT64);
  if (missing >= 0) throw invalidInput(`The column "${key[0]}" has no value in row ${missing}.`);
  return timestamps;
}

/** Those of the named columns that are there. A column of another length is left for the table to refuse. */
function columnsNamed(entries: readonly Entry[], names: readonly string[], length: number): Map<string, Column> {
  const found = entries.filter(([name]) => names.includes(name));
  const columns = found.map(([name, values]) => [name, toColumn(name, values, false)] as const);
  return new Map(columns.filter(([, column]) => column.length === length));
}

function clocksOf(entries: readonly Entry[], length: number): Float64Array | undefined {
  const clocks = columnsNamed(entries, [CLOCK], length).get(CLOCK);
  if (clocks === undefined || length === 0) return undefined;
  if (clocks instanceof Float64Array && clocks.every(Number.isInteger)) return clocks;
  throw invalidInput(`The column "${CLOCK}" must have a whole number in every row.`);
}

/** The rows by clock and time, in which equal ones keep their order; `undefined` where they are in that order. */
export function rowOrder(timestamps: BigInt64Array, clocks?: Float64Array): number[] | undefined {
  if (!clocks && stepRange(timestamps).least >= 0) return undefined;
  const words = halves(timestamps);
  const compare = (a: number, b: number): number =>
    (clocks ? clocks[a] - clocks[b] : 0) || difference(words, a, words, b);
  for (let row = 1; row < timestamps.length; row++) {
    if (compare(row - 1, row) > 0) return Array.from(timestamps.keys()).sort(compare);
  }
  return undefined;
}

function reordered(entries: readonly Entry[], order: readonly number[] | undefined): readonly Entry[] {
  if (!order) return entries;
  return entries.map(([name, values]): Entry => {
    const column = toColumn(name, values, false);
    if (column.length !== order.length) return [name, values];
    if (!(column instanceof Float64Array && holdsLabels(values))) return [name, takeRows(column, order)];
    // Keeps the array's type, which marks it as labels.
    return [name, (values as unknown as number[]).map((_, row) => values[order[row]] as number)];
  });
}

/** The rows of each recording and section, or all of them. */
export function rowsByRecording(columns: ReadonlyMap<string, Column>, length: number): Int32Array[] {
  const groups = groupRows(columns, RECORDING_COLUMNS);
  return groups.length > 0 ? groups.map(({ rows }) => rows) : [allRows(length)];
}

/** The first row whose time is before that of the row above it in the same recording and on the same clock, or -1. */
export function firstStepBack(
  timestamps: BigInt64Array,
  recordings: readonly Int32Array[],
  clocks?: Float64Array,
): number {
  const words = halves(timestamps);
  for (const rows of recordings) {
    const back = rows.find(
      (row, i) => i > 0 && clocks?.[row] === clocks?.[rows[i - 1]] && difference(words, row, words, rows[i - 1]) < 0,
    );
    if (back !== undefined) return back;
  }
  return -1;
}

/** The columns of events, in order of their start. */
export function eventsInOrder(columns: ColumnsInput): readonly Entry[] {
  const entries = entriesOf(columns);
  const starts = timestampsOf(entries, [START, TIMESTAMP]);
  return reordered(entries, rowOrder(starts, clocksOf(entries, starts.length)));
}

/** The columns of a stream in order, with a `clock index` where time goes back because the clock was set. */
export function samplesInOrder(columns: ColumnsInput): { entries: readonly Entry[]; warnings: Warning[] } {
  const entries = entriesOf(columns);
  const timestamps = timestampsOf(entries, [TIMESTAMP]);
  const { length } = timestamps;
  let clocks = clocksOf(entries, length);
  if (!rowOrder(timestamps, clocks)) return { entries, warnings: [] };

  const recordings = rowsByRecording(columnsNamed(entries, RECORDING_COLUMNS, length), length);
  const warnings: Warning[] = [];
  for (const rows of clocks ? [] : recordings) {
    const own = takeRows(timestamps, rows);
    const found = firstDescent(own) < 0 ? undefined : findClocks(own);
    if (!found?.jumps.some(({ byS }) => byS < 0)) continue;
    if (!clocks) entries.push([CLOCK, (clocks = new Float64Array(length))]);
    let clock = 0;
    for (const [i, row] of rows.entries()) clocks[row] = clock = found.ofRow[i] === NO_CLOCK ? clock : found.ofRow[i];
    warnings.push(clockJumpWarning('The clock', found.jumps));
  }
  const back = firstStepBack(timestamps, recordings, clocks);
  const message = `The timestamps go back in row ${back}, so the rows were sorted.`;
  if (back >= 0) warnings.push({ code: 'UNSORTED', message });
  return { entries: reordered(entries, rowOrder(timestamps, clocks)), warnings };
}
