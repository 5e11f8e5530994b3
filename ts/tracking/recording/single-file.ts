import { platform } from '#platform';
import { readCsv, readHeader } from '../../io/csv/index.js';
import { asRemote, withSource, type ByteSource, type Source } from '../../io/source.js';
import type { Folder } from '../../io/tree/index.js';
import { diskFolder, fileList, filesFolder } from '../../io/tree/open-folder.js';
import { urlFolder } from '../../io/tree/url-folder.js';
import { invalidInput, PhysiolensError } from '../../runtime/errors.js';
import { oneOf, readOptions, type Rules } from '../../runtime/options.js';
import { taskRules } from '../../runtime/tasks/task.js';
import { START, TIMESTAMP } from '../../table/columns.js';
import { Events, Stream, Table } from '../../table/index.js';
import { names } from '../../table/table.js';
import { csvColumns } from './model/cloud-columns.js';
import { readCloudEvents, readCloudStream, type CsvTask } from './model/cloud-tables.js';
import type { EventsName, Loaders, LoadOptions, StreamName } from './model/contents.js';
import { DEVICES, readNeonInfo } from './model/info.js';
import { nativeLoaders } from './native/contents.js';
import { openRules } from './open-options.js';
import { exportSetting, playerReader } from './player/pupil-export.js';

/** One file. A native `.raw` or `.txt` file needs its `.time` file: beside it, or with it in a list. */
export type TableSource = Source | Iterable<File> | ArrayLike<File>;

export interface FileOptions extends LoadOptions {
  /** The decimal mark of a CSV file whose numbers do not show it. */
  decimal?: '.' | ',';
  /** For a file from Pupil Player that is without its recording: the width and height of the world camera. */
  resolution?: readonly [number, number];
}

export interface EventsFileOptions extends FileOptions {
  /** Which events to take from a native `fixations` file, which holds both. */
  type?: 'fixations' | 'saccades';
}

const fileRules: Rules<FileOptions> = {
  ...taskRules,
  columns: names,
  decimal: openRules.decimal,
  resolution: openRules.resolution,
};

const NATIVE_FILE = /^(?:(gaze|eye_state|imu|extimu|blinks|fixations)(?: ps\d+|_200hz)\.raw|(event)\.txt)$/i;
const NATIVE_TABLES = {
  gaze: 'gaze',
  eye_state: 'eyeStates',
  imu: 'imu',
  extimu: 'imu',
  blinks: 'blinks',
  fixations: 'fixations',
  event: 'events',
} as const;

interface Place {
  readonly file: string;
  readonly folder: () => Folder;
  readonly source: Source;
}

function placeOf(source: TableSource): Place {
  const remote = asRemote(source);
  if (remote) {
    const url = new URL(remote.url);
    const file = (url.pathname.split('/').at(-1) ?? '').replaceAll('%20', ' ');
    return { file, folder: () => urlFolder({ ...remote, url: new URL(`.${url.search}`, url) }), source: remote };
  }
  const path = typeof source === 'string' || source instanceof URL ? platform.pathOf(source) : undefined;
  if (path !== undefined) {
    const file = path.split(/[\\/]/).at(-1) ?? '';
    return { file, folder: () => diskFolder(platform.files().join(path, '..')), source: source as Source };
  }
  const files = (fileList(source) ?? [source]) as (Source & Partial<File>)[];
  const nameOf = (one: unknown): string => (Object(one) as Partial<File>).name ?? '';
  const main = files.length === 1 ? files : files.filter((one) => NATIVE_FILE.test(nameOf(one)));
  if (main.length !== 1)
    throw invalidInput('Give one file, or one native file with its .time file. For a whole recording, use neon.open.');
  const flat = (): File[] => files.filter(nameOf).map((one) => new File([one as Blob], nameOf(one)));
  return { file: nameOf(main[0]), folder: () => filesFolder(flat()), source: main[0] };
}

/** How to load the tables of a native file, and which of them it holds; `undefined` for any other file. */
async function nativeFile({
  file,
  folder: around,
}: Place): Promise<{ table: StreamName | EventsName; loaders: Loaders } | undefined> {
  const match = NATIVE_FILE.exec(file);
  if (!match && /\.(raw|time|dtype|pldata)$/i.test(file)) {
    throw new PhysiolensError(
      'UNSUPPORTED_FORMAT',
      `${file} is not a table by itself. Open a file such as "gaze ps1.raw", or the recording.`,
    );
  }
  if (!match) return undefined;
  const folder = around();
  if (!(await folder.find(file)))
    throw folder.refusal?.() ?? new PhysiolensError('NOT_FOUND', `${folder.name} has no file ${file}.`);
  const infoFile = await folder.find('info.json');
  const loaders = await nativeLoaders(folder, infoFile && (await readNeonInfo(infoFile)), file.replace(/\.\w+$/, ''));
  return { table: NATIVE_TABLES[(match.at(1) ?? match[2]).toLowerCase() as keyof typeof NATIVE_TABLES], loaders };
}

/** A file of Pupil Player's, with the clock and camera of the export and the recording that it lies in. */
async function readPlayerFile(
  file: ByteSource,
  place: Place,
  options: FileOptions,
): Promise<Stream | Events | undefined> {
  const read = await playerReader(file);
  if (!read) return undefined;
  const { setting, contents } = await exportSetting(place.folder(), options.resolution);
  const table = await read(file, setting, { ...options, columns: undefined });
  return table.withColumns({}, { warnings: contents.warnings });
}

async function openFile(
  source: TableSource,
  options: EventsFileOptions,
  readCloud: (file: ByteSource, task: CsvTask) => Promise<Table>,
): Promise<{ table: Table; file: string }> {
  const { type, signal, onProgress, decimal } = options;
  const columns = options.columns === undefined ? undefined : [options.columns].flat();
  const place = placeOf(source);
  const native = await nativeFile(place);
  let table: Table;
  if (native) {
    const load = native.loaders[native.table === 'fixations' ? (type ?? 'fixations') : native.table];
    if (!load) throw new PhysiolensError('NOT_FOUND', `${place.file} cannot be read without its .time file.`);
    table = await load({ signal, onProgress });
  } else {
    table = await withSource(place.source, async (file) => {
      try {
        return await readCloud(file, { signal, onProgress, decimal, columns });
      } catch (error) {
        const foreign = error instanceof PhysiolensError && ['INVALID_INPUT', 'NOT_FOUND'].includes(error.code);
        const exported = foreign ? await readPlayerFile(file, place, options) : undefined;
        if (exported) return exported;
        throw error;
      }
    });
  }
  return { table: columns ? table.select(columns) : table, file: place.file };
}

/** A file alone may have been resampled, or be from another device, so it has Neon's nominal rate only where that fits. */
async function readStreamFile(file: ByteSource, task: CsvTask): Promise<Stream> {
  const stream = await readCloudStream(file, [], task);
  const nominalRateHz = stream.type === 'custom' ? NaN : DEVICES.Neon.rates[stream.type];
  if (!(Math.abs(stream.slice(0, 2000).medianRateHz / nominalRateHz - 1) < 0.2)) return stream;
  const { columns, options } = stream.toData();
  return new Stream(columns, { ...options, nominalRateHz, copy: false });
}

/**
 * Opens one stream: a CSV file with a column `timestamp [ns]`, one that Pupil Player has exported, or one part of a native
 * stream, such as `gaze ps1.raw`.
 */
export async function openStream(source: TableSource, options?: FileOptions): Promise<Stream> {
  const { table, file } = await openFile(source, readOptions('neon.openStream', options, fileRules), readStreamFile);
  if (table instanceof Stream) return table;
  throw invalidInput(`${file} holds events. Use neon.openEvents.`);
}

/** Opens one table of events: a CSV file, also from Pupil Player; a native `blinks` or `fixations` part; or `event.txt`. */
export async function openEvents(source: TableSource, options?: EventsFileOptions): Promise<Events> {
  const rules: Rules<EventsFileOptions> = { ...fileRules, type: oneOf('fixations', 'saccades') };
  const checked = readOptions('neon.openEvents', options, rules);
  const { table, file } = await openFile(source, checked, (bytes, task) =>
    readCloudEvents(bytes, [], { ...task, columns: undefined }),
  );
  if (NATIVE_FILE.exec(file)?.at(1)?.toLowerCase() === 'fixations' && !checked.type)
    throw invalidInput(`${file} holds both fixations and saccades. Choose with the option "type".`);
  if (table instanceof Events) return table;
  throw invalidInput(`${file} holds a stream. Use neon.openStream.`);
}

/** Opens any CSV file with a header as a table. A column whose name ends in `[ns]` keeps every digit. */
export async function openTable(source: Source, options?: Omit<FileOptions, 'resolution'>): Promise<Table> {
  const rules = { ...taskRules, columns: names, decimal: openRules.decimal };
  const { columns: wanted, ...task } = readOptions<Omit<FileOptions, 'resolution'>>('neon.openTable', options, rules);
  const known = csvColumns([]).map((column) => ({ ...column, constant: false }));
  const only = wanted === undefined ? undefined : { wanted: [wanted].flat(), also: [] };
  const { columns, warnings } = await withSource(source, (file) => readCsv(file, { ...task, columns: known, only }));
  return new Table(columns, { warnings, copy: false });
}

/** Opens a file as whatever it holds: a stream, events, or else a plain table. Of a native `fixations` file, the fixations. */
export async function openAnyTable(source: Source, options: FileOptions): Promise<Table> {
  const read = async (file: ByteSource, task: CsvTask): Promise<Table> => {
    const header = await readHeader(file, { columns: csvColumns([]) });
    if (
      header.includes(START) ||
      (header.includes(TIMESTAMP) && ['name', 'label'].some((name) => header.includes(name)))
    )
      return readCloudEvents(file, [], task);
    if (header.includes(TIMESTAMP)) return readStreamFile(file, task);
    return (await readPlayerFile(file, placeOf(source), options)) ?? openTable(source, task);
  };
  return (await openFile(source, options, read)).table;
}
