// Checks the timestamps of a stream as a reader found them, in the order in which they were written.
import type { Warning } from '../../../runtime/errors.js';
import { clockJumpWarning, findClocks, NO_CLOCK, type ClockRules } from '../../../table/clock-jumps.js';
import { CLOCK, EYE_ID, rowsWhere, takeRows, TIMESTAMP, type Column } from '../../../table/columns.js';
import { groupRows } from '../../../table/row-groups.js';
import { firstStepBack, rowOrder, rowsByRecording } from '../../../table/time-order.js';
import { repeatWarnings } from './repeats.js';
import { rulesOf, type Timing } from './timing.js';
import { zeroRows } from './zeros.js';

type Columns = ReadonlyMap<string, Column>;

/** The rows of each eye, where two take turns; none otherwise. */
const eyeRows = (columns: Columns): Int32Array[] => groupRows(columns, [EYE_ID]).map(({ rows }) => rows);

/** Each row's clock, or `NO_CLOCK`; `undefined` where all are on one. */
function clocksOf(columns: Columns, file: string, timing: Timing, warnings: Warning[]): Float64Array | undefined {
  const timestamps = columns.get(TIMESTAMP) as BigInt64Array;
  const rules: ClockRules = rulesOf(timing);
  const eyes = eyeRows(columns);
  let clocks: Float64Array | undefined;
  const set = (row: number, clock: number): void => {
    clocks ??= new Float64Array(timestamps.length);
    clocks[row] = clock;
  };
  for (const all of rowsByRecording(columns, timestamps.length)) {
    const at = (rows: Int32Array): BigInt64Array =>
      rows.length === timestamps.length ? timestamps : takeRows(timestamps, rows);
    const zeros = new Set(zeroRows(at(all), timing.zero).map((i) => all[i]));
    const rows = zeros.size > 0 ? all.filter((row) => !zeros.has(row)) : all;
    for (const row of zeros) set(row, NO_CLOCK);
    // One eye's rows may all come after the other's.
    if (eyes.length > 1 && eyes.every((own) => !findClocks(at(own), rules))) continue;
    const found = findClocks(at(rows), rules);
    found?.ofRow.forEach((clock, i) => set(rows[i], clock));
    if (found?.jumps.length) warnings.push(clockJumpWarning(`The clock of ${file}`, found.jumps));
  }
  return clocks;
}

export const withRows = (columns: Columns, rows: ArrayLike<number>): Map<string, Column> =>
  new Map([...columns].map(([name, values]) => [name, takeRows(values, rows)]));

/** A file that physiolens wrote says itself where its clock jumped. */
export function statedJumpWarnings(columns: Columns, file: string): Warning[] {
  const count = groupRows(columns, [CLOCK]).length;
  const message = `The clock of ${file} jumps. The column "${CLOCK}" keeps its ${count} stretches apart.`;
  return count > 1 ? [{ code: 'CLOCK_JUMP', message }] : [];
}

/**
 * The columns in order, with a `clock index` where the clock jumps, and without the rows that have no usable time.
 * `lineOf` gives a row's line in a text file.
 */
export function checkSamples(
  given: Columns,
  file: string,
  timing: Timing,
  lineOf?: (row: number) => number,
): { columns: Map<string, Column>; warnings: Warning[] } {
  const warnings = statedJumpWarnings(given, file);
  let columns = new Map(given);
  const found = given.has(CLOCK) ? undefined : clocksOf(given, file, timing, warnings);
  const kept = found?.includes(NO_CLOCK) ? rowsWhere(found.length, (row) => found[row] !== NO_CLOCK) : undefined;
  const place = (row: number): string => (lineOf ? `line ${lineOf(row)}` : `row ${row}`);
  if (found?.some((clock) => clock > 0)) columns.set(CLOCK, found);
  if (found && kept) {
    const message = `${file}: ${found.length - kept.length} samples, from ${place(found.indexOf(NO_CLOCK))} on, have a timestamp of zero or far from all others, and were left out.`;
    warnings.push({ code: 'BAD_TIMESTAMPS', message });
    columns = withRows(columns, kept);
  }

  const timestamps = columns.get(TIMESTAMP) as BigInt64Array;
  const stated = columns.get(CLOCK);
  const clocks = stated instanceof Float64Array ? stated : undefined;
  const order = rowOrder(timestamps, clocks);
  if (order && !timing.twoWriters) {
    const back = firstStepBack(timestamps, rowsByRecording(columns, timestamps.length), clocks);
    const message = `${file}, ${place(kept?.[back] ?? back)}: the timestamps go back, so the rows were sorted.`;
    if (back >= 0) warnings.push({ code: 'UNSORTED', message });
  }
  if (order) columns = withRows(columns, order);
  return { columns, warnings: [...warnings, ...repeatWarnings(columns, file, timing)] };
}
