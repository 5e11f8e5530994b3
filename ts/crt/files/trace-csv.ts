import { formatCsv, readCsv, type CsvColumn, type CsvData } from '../../io/csv/index.js';
import { withSource, type Source } from '../../io/source.js';
import { invalidInput, PhysiolensError, type Warning } from '../../runtime/errors.js';
import { fitRecording } from '../fit/fit.js';
import { readFitOptions, type FitOptions } from '../fit/options.js';
import { traceRule, type CrtResult } from '../fit/result.js';
import type { Recording } from '../trace/recording.js';
import { checkTimes, type Channel, type Trace } from '../trace/trace.js';

const [SECONDS, MILLISECONDS, INTENSITY] = ['time [s]', 'time [ms]', 'intensity'];

const COLUMNS: readonly CsvColumn[] = [
  {
    name: SECONDS,
    aliases: ['time', 't', 't [s]', 'time [sec]', 'time [seconds]', 'seconds', 'timeScds', 'timeScdsArr'],
  },
  { name: MILLISECONDS, aliases: ['t [ms]', 'milliseconds'] },
  { name: 'B', aliases: ['blue'] },
  { name: 'G', aliases: ['green'] },
  { name: 'R', aliases: ['red'] },
  { name: INTENSITY, aliases: ['intens', 'intensities', 'mean', 'value', 'grey', 'gray'] },
];

const HEADERLESS: Partial<Record<number, string[]>> = { 2: [SECONDS, INTENSITY], 4: [SECONDS, 'B', 'G', 'R'] };

function numbersIn(table: CsvData, column: string, name: string): Float64Array {
  const values = table.columns.get(column) as Float64Array;
  const row = values.findIndex((value) => !Number.isFinite(value));
  if (row >= 0) throw invalidInput(`${name}, line ${table.lineOf(row)}: the column "${column}" has no finite number.`);
  return values;
}

function traceIn(table: CsvData, name: string, channel: Channel | undefined): Trace {
  const numeric = [...table.columns.keys()].filter((column) => table.columns.get(column) instanceof Float64Array);
  const missing = (what: string): Error =>
    invalidInput(`${name} has no ${what}. Its columns are: ${[...table.columns.keys()].join(', ')}.`);
  const timeColumn = [SECONDS, MILLISECONDS].find((column) => numeric.includes(column));
  if (!timeColumn) throw missing(`column "${SECONDS}" or "${MILLISECONDS}"`);
  const times = numbersIn(table, timeColumn, name).map((time) => (timeColumn === SECONDS ? time : time / 1000));

  const colours = ['R', 'G', 'B'].filter((column) => numeric.includes(column));
  if (colours.length === 3) {
    const [r, g, b] = colours.map((column) => numbersIn(table, column, name));
    return { times, intensities: { r, g, b } };
  }
  const wanted = (channel ?? 'g').toUpperCase();
  const others = numeric.filter((column) => column !== SECONDS && column !== MILLISECONDS && !colours.includes(column));
  const column =
    [wanted, INTENSITY].find((known) => numeric.includes(known)) ??
    (colours.length === 0 && others.length === 1 ? others[0] : undefined);
  if (!column) throw missing(`column "${wanted}" or "${INTENSITY}"`);
  const only = numbersIn(table, column, name);
  return { times, intensities: { r: only, g: only, b: only } };
}

export function readTraceCsv(source: Source, channel: Channel | undefined): Promise<Recording> {
  return withSource(source, async (file) => {
    const table = await readCsv(file, { columns: COLUMNS, headerless: (count) => HEADERLESS[count] });
    const trace = traceIn(table, file.name, channel);
    try {
      checkTimes(trace.times, (row) => `the time on line ${table.lineOf(row)}`);
    } catch (cause) {
      throw cause instanceof PhysiolensError ? invalidInput(`${file.name}: ${cause.message}`) : cause;
    }
    const warnings: Warning[] = [...table.warnings];
    if (!table.hasHeader && table.columns.size === 4) {
      const message = `${file.name} has no header. Its columns were taken in pyCRT's order: time, blue, green, red.`;
      warnings.push({ code: 'COLUMNS_ASSUMED', message });
    }
    return { ...trace, warnings };
  });
}

/**
 * Measures capillary refill time from a table with the columns `time [s]` (or `time [ms]`) and either `B`, `G`, `R` in
 * any order or one column of intensities.
 */
export async function fromCsv(source: Source, options?: FitOptions): Promise<CrtResult> {
  const checked = readFitOptions('crt.fromCsv', options, {});
  return fitRecording(await readTraceCsv(source, checked.channel), checked);
}

/** The trace of a measurement or a rejection, as CSV that `fromCsv` reads back exactly. */
export function toCsv(trace: Trace): string {
  const { times, intensities } = traceRule(trace, 'trace');
  return formatCsv(Object.entries({ [SECONDS]: times, B: intensities.b, G: intensities.g, R: intensities.r }));
}
