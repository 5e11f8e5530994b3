import { readCsv, type CsvColumn } from '../../io/csv/index.js';
import { withLocation, type FileLocation, type Folder, type FolderSource } from '../../io/tree/index.js';
import { asyncDispose } from '../../runtime/dispose.js';
import { describeValue, PhysiolensError, type Warning } from '../../runtime/errors.js';
import { readOptions } from '../../runtime/options.js';
import { Table } from '../../table/index.js';
import { ifReadable } from './model/if-readable.js';
import type { Recording } from './model/recording.js';
import { openRecording, openRules, whileOpening, type OpenOptions } from './open.js';

const SECTIONS_FILE = 'sections.csv';
const SECTION_TEXTS = [
  'section id',
  'recording id',
  'recording name',
  'wearer id',
  'wearer name',
  'start event name',
  'end event name',
];
const SECTION_COLUMNS: CsvColumn[] = [
  ...SECTION_TEXTS.map((name): CsvColumn => ({ name, type: 'text', required: name === 'recording id' })),
  ...['section start time [ns]', 'section end time [ns]'].map((name): CsvColumn => ({ name, type: 'int64' })),
];

/** The last step of a recording's path. */
export const folderNameOf = (recording: Recording): string => recording.name.split(/[\\/]/).findLast(Boolean) ?? '';

/** Several recordings: a project download from Pupil Cloud, or any folder of them. */
export class Dataset implements Iterable<Recording> {
  /** @internal */
  constructor(
    /** The path, URL or folder name. */
    readonly name: string,
    /** In the order of `sections.csv`, and otherwise of their folders' names. */
    readonly recordings: readonly Recording[],
    /** The rows of `sections.csv`, with all its columns; empty where there is no such file. */
    readonly sections: Table,
    /** About recordings that could not be opened, or that `sections.csv` lists and that are not there. */
    readonly warnings: readonly Warning[],
  ) {}

  /** The number of recordings. */
  get length(): number {
    return this.recordings.length;
  }

  /** A recording by its index, its id, or the name of its folder. */
  recording(key: number | string): Recording {
    const found =
      typeof key === 'number'
        ? this.recordings.at(key)
        : this.recordings.find((one) => one.id === key || folderNameOf(one) === key);
    if (found) return found;
    const present = this.recordings.map(folderNameOf).join(', ');
    throw new PhysiolensError('NOT_FOUND', `${this.name} has no recording ${describeValue(key)}. It has: ${present}.`);
  }

  /** The rows of `sections` that belong to a recording. */
  sectionsOf(recording: Recording): Table {
    const ids = this.sections.texts('recording id');
    return this.sections.filter((row) => ids[row] === recording.id);
  }

  [Symbol.iterator](): Iterator<Recording> {
    return this.recordings.values();
  }

  /** Closes every recording. */
  async close(): Promise<void> {
    await Promise.all(this.recordings.map((recording) => recording.close()));
  }

  /** The same as `close`. */
  [asyncDispose](): Promise<void> {
    return this.close();
  }
}

/** `sections.csv` lies beside the recordings, which may be some folders down. */
async function findSections(folder: Folder, recordings: readonly Folder[]): Promise<FileLocation | undefined> {
  const own = await folder.find(SECTIONS_FILE);
  const children = own ? [] : ((await folder.list())?.folders ?? []).map((name) => folder.folder(name));
  const next = children.find(({ name }) =>
    recordings.every((one) => one.name.startsWith(name) && /[\\/]/.test(one.name.charAt(name.length))),
  );
  return own ?? (next && findSections(next, recordings));
}

async function readSections(location: FileLocation | undefined, { decimal, signal }: OpenOptions): Promise<Table> {
  if (!location) return new Table({ 'recording id': [] });
  const { columns, warnings } = await withLocation(location, (file) =>
    readCsv(file, { columns: SECTION_COLUMNS, decimal, signal }),
  );
  return new Table(columns, { warnings, copy: false });
}

async function datasetOf(root: Folder, folders: readonly Folder[], options: OpenOptions): Promise<Dataset> {
  const sections = await readSections(await findSections(root, folders), options);
  const warnings = [...sections.warnings];
  const recordings: Recording[] = [];
  for (const folder of folders) {
    const opening = openRecording(folder, options);
    const recording = await (folders.length > 1
      ? ifReadable(opening, 'That recording was left out.', warnings)
      : opening);
    if (recording) recordings.push(recording);
  }
  if (recordings.length === 0)
    throw new PhysiolensError('CORRUPT_FILE', warnings.map(({ message }) => message).join(' '));

  const listed = [...new Set(sections.texts('recording id'))];
  for (const id of listed.filter((one) => !recordings.some((recording) => recording.id === one))) {
    warnings.push({
      code: 'RECORDING_MISSING',
      message: `${SECTIONS_FILE} lists the recording ${id}, which is not in ${root.name}.`,
    });
  }
  const place = ({ id = '' }: Recording): number => (listed.includes(id) ? listed.indexOf(id) : listed.length);
  return new Dataset(
    root.name,
    recordings.sort((a, b) => place(a) - place(b)),
    sections,
    warnings,
  );
}

/** Opens every recording in a folder or zip. One that cannot be opened is left out, with a warning. */
export async function openDataset(source: FolderSource, options?: OpenOptions): Promise<Dataset> {
  const checked = readOptions('neon.openDataset', options, openRules);
  return whileOpening(source, checked, (root, folders) => datasetOf(root, folders, checked));
}
