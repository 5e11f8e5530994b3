import { MISSING_INT64 } from '../../../io/csv/index.js';
import { PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { clockJumpWarning, findClocks } from '../../../table/clock-jumps.js';
import { CLOCK, END, rowsWhere, START, takeRows, TIMESTAMP, type Column } from '../../../table/columns.js';
import { rowsByRecording } from '../../../table/time-order.js';
import { statedJumpWarnings, withRows } from './samples.js';

/**
 * Adds a `clock index` to fixations, saccades or blinks whose starts, in the order in which they were written, show that
 * the clock was set back. Messages come in any order and any event may be rare, so nothing else shows a jump.
 */
export function markEventClocks(columns: Map<string, Column>, file: string): Warning[] {
  const starts = columns.get(START);
  if (columns.has(CLOCK) || !(starts instanceof BigInt64Array)) return statedJumpWarnings(columns, file);
  const warnings: Warning[] = [];
  const clocks = new Float64Array(starts.length);
  // A list that a person put together, of several kinds or names, may well start again with each.
  for (const rows of columns.has('type') || columns.has('name') ? [] : rowsByRecording(columns, starts.length)) {
    const found = findClocks(takeRows(starts, rows));
    if (!found?.jumps.some(({ byS }) => byS < 0)) continue;
    let clock = 0;
    for (const [i, row] of rows.entries()) {
      clock = Math.max(clock, found.ofRow[i]);
      clocks[row] = clock;
    }
    warnings.push(clockJumpWarning(`The clock of ${file}`, found.jumps));
  }
  if (warnings.length > 0) columns.set(CLOCK, clocks);
  return warnings;
}

/** From this many nanoseconds on, times are Unix times, among which a zero means that none was written. */
const UNIX_TIMES = 10n ** 18n;

/**
 * Checks the times of events from a text file. One that has the time zero, or during which the clock was set back, is left
 * out. Any other that ends before it starts is an error.
 */
export function checkEvents(
  given: ReadonlyMap<string, Column>,
  file: string,
  lineOf: (row: number) => number,
): { columns: Map<string, Column>; warnings: Warning[] } {
  const starts = (given.get(START) ?? given.get(TIMESTAMP)) as BigInt64Array;
  const ends = given.get(END) as BigInt64Array | undefined;
  const fail = (row: number, why: string): never => {
    throw new PhysiolensError('CORRUPT_FILE', `${file}, line ${lineOf(row)}: the event ${why}.`);
  };
  if (starts.includes(MISSING_INT64)) fail(starts.indexOf(MISSING_INT64), 'has no time');
  const unix = starts.some((start) => start > UNIX_TIMES);
  const rows = rowsWhere(starts.length, (row) => {
    const end = ends?.[row] ?? MISSING_INT64;
    if (unix && (starts[row] === 0n || end === 0n)) return false;
    if (end === MISSING_INT64 || end >= starts[row]) return true;
    return starts[row + 1] < starts[row] ? false : fail(row, 'ends before it starts');
  });
  const columns = rows.length < starts.length ? withRows(given, rows) : new Map(given);
  const warnings = markEventClocks(columns, file);
  const message = `${file}: ${starts.length - rows.length} events have a time of zero or span a jump of the clock, and were left out.`;
  if (rows.length < starts.length) warnings.push({ code: 'BAD_TIMESTAMPS', message });
  return { columns, warnings };
}
