import { platform } from '#platform';
import { readCsv } from '../../io/csv/index.js';
import { withSource, type Source } from '../../io/source.js';
import type { Folder } from '../../io/tree/index.js';
import { absoluteUrl, diskFolder, fileList, filesFolder } from '../../io/tree/open-folder.js';
import { urlFolder } from '../../io/tree/url-folder.js';
import { invalidInput, PhysiolensError } from '../../runtime/errors.js';
import { oneOf, readOptions, type Rules } from '../../runtime/options.js';
import { taskRules, type TaskOptions } from '../../runtime/tasks/task.js';
import { Stream, Table, type Events } from '../../table/index.js';
import { csvColumns } from './model/cloud-columns.js';
import { readCloudEvents, readCloudStream } from './model/cloud-tables.js';
import type { EventsName, Loaders, StreamName } from './model/contents.js';
import { DEVICES, readNeonInfo } from './model/info.js';
import { nativeLoaders } from './native/contents.js';

/** One file. A native `.raw` or `.txt` file needs its `.time` file: beside it, or with it in a list. */
export type TableSource = Source | Iterable<File> | ArrayLike<File>;

export interface FileOptions extends TaskOptions {
  /** The decimal mark of a CSV file whose numbers do not show it. */
  decimal?: '.' | ',';
}

export interface EventsFileOptions extends FileOptions {
  /** Which events to take from a native `fixations` file, which holds both. */
  type?: 'fixations' | 'saccades';
}

const fileRules: Rules<FileOptions> = { ...taskRules, decimal: oneOf('.', ',') };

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

type Found = { csv: Source } | { csv?: undefined; file: string; table: StreamName | EventsName; loaders: Loaders };

function placeOf(source: TableSource): { file: string; folder: () => Folder; source: Source } {
  if (typeof source === 'string' || source instanceof URL) {
    const path = platform.pathOf(source);
    if (path !== undefined)
      return {
        file: path.split(/[\\/]/).at(-1) ?? '',
        folder: () => diskFolder(platform.files().join(path, '..')),
        source,
      };
    const url = absoluteUrl(source);
    const file = (url.pathname.split('/').at(-1) ?? '').replaceAll('%20', ' ');
    return { file, folder: () => urlFolder(new URL(`.${url.search}`, url)), source };
  }
  const files = (fileList(source) ?? [source]) as (Source & Partial<File>)[];
  const nameOf = (one: unknown): string => (Object(one) as Partial<File>).name ?? '';
  const main = files.length === 1 ? files : files.filter((one) => NATIVE_FILE.test(nameOf(one)));
  if (main.length !== 1)
    throw invalidInput('Give one file, or one native file with its .time file. For a whole recording, use neon.open.');
  const flat = (): File[] => files.map((one) => new File([one as Blob], nameOf(one)));
  return { file: nameOf(main[0]), folder: () => filesFolder(flat()), source: main[0] };
}

async function find(source: TableSource): Promise<Found> {
  const { file, folder: around, source: csv } = placeOf(source);
  const match = NATIVE_FILE.exec(file);
  if (!match && /\.(raw|time|dtype)$/i.test(file)) {
    throw new PhysiolensError(
      'UNSUPPORTED_FORMAT',
      `${file} is not a table by itself. Open a file such as "gaze ps1.raw", or the recording.`,
    );
  }
  if (!match) return { csv };
  const folder = around();
  if (!(await folder.find(file))) throw new PhysiolensError('NOT_FOUND', `${folder.name} has no file ${file}.`);
  const infoFile = await folder.find('info.json');
  const loaders = await nativeLoaders(folder, infoFile && (await readNeonInfo(infoFile)), file.replace(/\.\w+$/, ''));
  return { file, table: NATIVE_TABLES[(match.at(1) ?? match[2]).toLowerCase() as keyof typeof NATIVE_TABLES], loaders };
}

async function loadNative(
  found: Exclude<Found, { csv: Source }>,
  table: StreamName | EventsName,
  task: TaskOptions,
): Promise<Stream | Events> {
  const load = found.loaders[table];
  if (!load) throw new PhysiolensError('NOT_FOUND', `${found.file} cannot be read without its .time file.`);
  return load(task);
}

/** Opens one stream: a CSV file with a column `timestamp [ns]`, or one part of a native stream, such as `gaze ps1.raw`. */
export async function openStream(source: TableSource, options?: FileOptions): Promise<Stream> {
  const { decimal, ...task } = readOptions('neon.openStream', options, fileRules);
  const found = await find(source);
  if (found.csv === undefined) {
    const table = await loadNative(found, found.table, task);
    if (table instanceof Stream) return table;
    throw invalidInput(`${found.file} holds events. Use neon.openEvents.`);
  }
  const stream = await withSource(found.csv, (file) => readCloudStream(file, [], { ...task, decimal }));
  // A file alone may have been resampled, or be from another device.
  const nominalRateHz = stream.type === 'custom' ? NaN : DEVICES.Neon.rates[stream.type];
  if (!(Math.abs(stream.slice(0, 2000).medianRateHz / nominalRateHz - 1) < 0.2)) return stream;
  const { columns, options: own } = stream.toData();
  return new Stream(columns, { ...own, nominalRateHz, copy: false });
}

/** Opens one table of events: a CSV file, a native `blinks` or `fixations` part, or `event.txt`. */
export async function openEvents(source: TableSource, options?: EventsFileOptions): Promise<Events> {
  const rules: Rules<EventsFileOptions> = { ...fileRules, type: oneOf('fixations', 'saccades') };
  const { type, decimal, ...task } = readOptions('neon.openEvents', options, rules);
  const found = await find(source);
  if (found.csv !== undefined) return withSource(found.csv, (file) => readCloudEvents(file, [], { ...task, decimal }));
  const name = found.table === 'fixations' ? type : found.table;
  if (!name) throw invalidInput(`${found.file} holds both fixations and saccades. Choose with the option "type".`);
  const table = await loadNative(found, name, task);
  if (table instanceof Stream) throw invalidInput(`${found.file} holds a stream. Use neon.openStream.`);
  return table;
}

/** Opens any CSV file with a header as a table. A column whose name ends in `[ns]` keeps every digit. */
export async function openTable(source: Source, options?: FileOptions): Promise<Table> {
  const checked = readOptions('neon.openTable', options, fileRules);
  const known = csvColumns([]).map((column) => ({ ...column, constant: false }));
  const { columns, warnings } = await withSource(source, (file) => readCsv(file, { ...checked, columns: known }));
  return new Table(columns, { warnings, copy: false });
}
