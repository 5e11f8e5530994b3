import { readCsv, type Column, type CsvOptions } from '../../../io/csv/index.js';
import type { ByteSource } from '../../../io/source.js';
import { PhysiolensError } from '../../../runtime/errors.js';
import { END, START, TIMESTAMP } from '../../../table/columns.js';
import { countingIds } from '../../../table/events.js';
import { Events, MISSING_INT64, Stream, type StreamOptions, type TableOptions } from '../../../table/index.js';
import { firstDescent } from '../../../table/timestamps.js';
import { csvColumns, ID_COLUMNS, normaliseWorn } from './cloud-columns.js';

export type CsvTask = Pick<CsvOptions, 'signal' | 'onProgress' | 'decimal'>;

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
  const data = await readCsv(file, { ...task, columns: csvColumns(required) });
  const worn = data.columns.get('worn');
  if (worn instanceof Float64Array) normaliseWorn(worn);
  const metadata = Object.fromEntries(
    Object.entries(ID_COLUMNS).flatMap(([name, key]) =>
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
): Promise<Stream> {
  const { columns, options, lineOf } = await readCloudTable(file, [TIMESTAMP, ...required], task);
  const warnings = [...(extra.warnings ?? []), ...options.warnings];
  const stream = new Stream(columns, { ...options, ...extra, warnings });
  if (stream.warnings.length === warnings.length) return stream;
  const line = lineOf(firstDescent(columns.get(TIMESTAMP) as BigInt64Array));
  const sorted = {
    code: 'UNSORTED',
    message: `${file.name}, line ${line}: the timestamps go back, so the rows were sorted.`,
  };
  return new Stream(stream.toData().columns, { ...options, ...extra, warnings: [...warnings, sorted] });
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
  const ends = columns.get(END) as BigInt64Array | undefined;
  const row = starts.findIndex(
    (start, i) => start === MISSING_INT64 || (ends !== undefined && ends[i] !== MISSING_INT64 && ends[i] < start),
  );
  if (row >= 0) {
    const why = starts[row] === MISSING_INT64 ? 'has no time' : 'ends before it starts';
    throw new PhysiolensError('CORRUPT_FILE', `${file.name}, line ${lineOf(row)}: the event ${why}.`);
  }
  return withEventIds(new Events(columns, options));
}
