import { readCsv, type Column, type CsvOptions } from '../../../io/csv/index.js';
import type { ByteSource } from '../../../io/source.js';
import { PhysiolensError } from '../../../runtime/errors.js';
import { END, EYE_ID, START, TIMESTAMP } from '../../../table/columns.js';
import { countingIds } from '../../../table/events.js';
import { Events, Stream, type StreamOptions, type TableOptions } from '../../../table/index.js';
import { ID_KEYS, PART_COLUMNS } from '../../../table/row-groups.js';
import { checkEvents } from '../clock/events.js';
import { checkSamples } from '../clock/samples.js';
import type { Timing } from '../clock/timing.js';
import { csvColumns, normaliseWorn } from './cloud-columns.js';

export interface CsvTask extends Pick<CsvOptions, 'signal' | 'onProgress' | 'decimal'> {
  /** The only columns that are needed, beside those that place a row. */
  readonly columns?: readonly string[];
}

/** The columns that say when and whose a row is. */
const PLACING = [TIMESTAMP, START, END, EYE_ID, ...PART_COLUMNS];

interface CloudTable {
  readonly columns: Map<string, Column>;
  readonly options: Required<Pick<TableOptions, 'metadata' | 'warnings' | 'copy'>>;
  readonly lineOf: (row: number) => number;
}

/** Reads a CSV file in Pupil Cloud's form. Ids that are the same in every row go into the metadata. */
export async function readCloudTable(
  file: ByteSource,
  required: readonly string[],
  task: CsvTask,
): Promise<CloudTable> {
  const only = task.columns && { wanted: task.columns, also: PLACING };
  const data = await readCsv(file, { ...task, columns: csvColumns(required), only });
  const worn = data.columns.get('worn');
  if (worn instanceof Float64Array) normaliseWorn(worn);
  const metadata = Object.fromEntries(
    Object.entries(ID_KEYS).flatMap(([name, key]) =>
      data.constants.get(name) ? [[key, data.constants.get(name)]] : [],
    ),
  );
  return {
    columns: new Map(data.columns),
    options: { metadata, warnings: data.warnings, copy: false },
    lineOf: (row) => data.lineOf(row),
  };
}

export async function readCloudStream(
  file: ByteSource,
  required: readonly string[],
  task: CsvTask,
  extra: StreamOptions = {},
  timing: Timing = {},
): Promise<Stream> {
  const { columns, options, lineOf } = await readCloudTable(file, [TIMESTAMP, ...required], task);
  const checked = checkSamples(columns, file.name, timing, lineOf);
  const warnings = [...(extra.warnings ?? []), ...options.warnings, ...checked.warnings];
  return new Stream(checked.columns, { ...options, ...extra, warnings });
}

/** Numbers a recording's messages in order of time, as Pupil Cloud does its other events. */
export function withEventIds(events: Events): Events {
  if (events.type !== 'events' || events.idName !== undefined) return events;
  const { columns, options } = events.toData();
  return new Events(new Map<string, Column>([['event id', countingIds(events.length)], ...columns]), {
    ...options,
    copy: false,
  });
}

export async function readCloudEvents(file: ByteSource, required: readonly string[], task: CsvTask): Promise<Events> {
  const { columns, options, lineOf } = await readCloudTable(file, required, task);
  const starts = (columns.get(START) ?? columns.get(TIMESTAMP)) as BigInt64Array | undefined;
  if (!starts) {
    const message = `${file.name} has no column "${START}" or "${TIMESTAMP}". Its columns are: ${[...columns.keys()].join(', ')}.`;
    throw new PhysiolensError('INVALID_INPUT', message);
  }
  // Neon Player's annotations have a label for a name.
  const labels = columns.get('label');
  if (Array.isArray(labels) && !columns.has('name')) columns.set('name', labels);
  const checked = checkEvents(columns, file.name, lineOf);
  return withEventIds(
    new Events(checked.columns, { ...options, warnings: [...options.warnings, ...checked.warnings] }),
  );
}
