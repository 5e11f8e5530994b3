// From a table file to a trace.
import type { CsvData } from '../../io/csv/index.js';
import { withSource, type Source } from '../../io/source.js';
import { invalidInput, PhysiolensError, type Warning } from '../../runtime/errors.js';
import type { FitOptions } from '../fit/options.js';
import type { Recording } from '../trace/recording.js';
import { checkTimes } from '../trace/trace.js';
import { TraceColumns, type NumberColumn } from './trace-columns.js';
import type { TraceFileOptions } from './trace-options.js';
import { readTraceTable } from './trace-table.js';
import { secondsIn } from './trace-times.js';

type ReadOptions = TraceFileOptions & Pick<FitOptions, 'channel'>;

/** With more of its rows empty than this, a column is likely the wrong one. */
const MOST_EMPTY = 0.1;
const LINES_NAMED = 5;

/** The rows that have a time and all values. OpenCV gives the last frames of some videos the time 0. */
function wholeRows(table: CsvData, time: NumberColumn, levels: readonly NumberColumn[], file: string) {
  const all = Array.from({ length: table.length }, (_, row) => row);
  const columns = [time, ...levels];
  const lastTimed = time.values.findLastIndex((value) => value > 0 || value < 0);
  const zerosAreTimes = !(time.values[lastTimed] > 0);
  const isWhole = (row: number): boolean =>
    (row <= lastTimed || zerosAreTimes) && columns.every(({ values }) => Number.isFinite(values[row]));
  const rows = all.filter(isWhole);
  const skipped = all.filter((row) => !isWhole(row));
  const holes = skipped.filter((row) => row > rows[0] && row < rows[rows.length - 1]);
  const zeros = skipped.filter((row) => row > lastTimed && time.values[row] === 0);
  if (holes.length + zeros.length > MOST_EMPTY * table.length) {
    const row = holes.at(0) ?? zeros[0];
    const { name } = columns.find(({ values }) => !Number.isFinite(values[row])) ?? time;
    throw invalidInput(
      `${file}, line ${table.lineOf(row)}: the column "${name}" has no value, and ${skipped.length} of the ${table.length} rows are like it. Up to a tenth can be left out.`,
    );
  }
  if (skipped.length === 0) return { rows, warnings: [] };
  const lines = skipped.slice(0, LINES_NAMED).map((row) => table.lineOf(row));
  const which = `${skipped.length === 1 ? 'line' : 'lines'} ${lines.join(', ')}${skipped.length > LINES_NAMED ? ' and more' : ''}`;
  const why = zeros.length > 0 ? 'an empty cell, or the time 0 at the end' : 'an empty cell';
  const message = `${file}: ${skipped.length} of ${table.length} rows were left out for ${why} (${which}).`;
  return { rows, warnings: [{ code: 'ROWS_SKIPPED', message }] };
}

function recordingIn(table: CsvData, file: string, options: ReadOptions): Recording {
  const columns = new TraceColumns(table, file);
  const found = columns.time(options);
  const levels = columns.intensities(options, options.channel ?? 'g', found);
  const time = found ?? { name: 'frame', values: levels[0].values.map((_, row) => row), isClock: false };
  const { rows, warnings: skipped } = wholeRows(table, time, levels, file);
  const kept = ({ values }: NumberColumn): Float64Array => Float64Array.from(rows, (row) => values[row]);
  const { times, warnings: ignored } = secondsIn({ ...time, values: kept(time) }, options, file);
  try {
    checkTimes(times, (i) => `the time on line ${table.lineOf(rows[i])}`);
  } catch (cause) {
    if (!(cause instanceof PhysiolensError)) throw cause;
    const flags = 'timeColumn (--time-column) and timeUnit (--time-unit)';
    throw invalidInput(`${file}: ${cause.message} The times are from the column "${time.name}"; see ${flags}.`);
  }
  const warnings: Warning[] = [...table.warnings, ...skipped, ...ignored];
  if (!table.hasHeader && levels.length === 3) {
    const message = `${file} has no header. Its columns were taken in pyCRT's order: time, blue, green, red.`;
    warnings.push({ code: 'COLUMNS_ASSUMED', message });
  }
  const [r, g = r, b = r] = levels.map(kept) as [Float64Array, Float64Array?, Float64Array?];
  return { times, intensities: { r, g, b }, warnings };
}

export function readTraceFile(source: Source, options: ReadOptions): Promise<Recording> {
  return withSource(source, async (file) => recordingIn(await readTraceTable(file, options), file.name, options));
}
