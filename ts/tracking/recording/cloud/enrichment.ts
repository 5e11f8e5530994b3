// An enrichment from Pupil Cloud: the gaze and fixations of several recordings, on a surface or in a reference image.
import { decodeText } from '../../../io/text.js';
import { readLocation, withLocation, type Folder } from '../../../io/tree/index.js';
import { END, RECORDING_ID, SECTION_ID, START, TIMESTAMP } from '../../../table/columns.js';
import { Events, MISSING_INT64, type Stream, type Table } from '../../../table/index.js';
import { statedId } from '../../../table/parts.js';
import { NS_PER_S } from '../../../table/timestamps.js';
import { cached } from '../model/cache.js';
import { readCloudEvents, readCloudStream, type CsvTask } from '../model/cloud-tables.js';
import { present, type Loader, type RecordingContents } from '../model/contents.js';
import { specificationOf } from '../model/info.js';
import { readSections, SECTION_EVENTS, SECTION_TIMES, SECTIONS_FILE } from './sections.js';

export const ENRICHMENT_FILE = 'enrichment_info.txt';

export interface Enrichment {
  /** All its recordings as one, whose tables have a column `recording id`. */
  readonly whole: RecordingContents;
  /** Each by itself. */
  readonly recordings: readonly RecordingContents[];
}

const distinct = (table: Table, name: string): string[] =>
  table.has(name) ? [...new Set(table.texts(name))].filter(Boolean) : [];

/** The events that begin and end the sections, as far as their times are known. */
function sectionEvents(sections: Table): Events | undefined {
  if (![...SECTION_TIMES, ...SECTION_EVENTS].every((name) => sections.has(name))) return undefined;
  const twice = (name: string): string[] =>
    sections.has(name) ? [...sections.texts(name), ...sections.texts(name)] : [];
  const timestamps = SECTION_TIMES.flatMap((name) => [...sections.column(name)]);
  if (timestamps.includes(MISSING_INT64)) return undefined;
  return new Events({
    ...(sections.has(SECTION_ID) && { [SECTION_ID]: twice(SECTION_ID) }),
    [RECORDING_ID]: twice(RECORDING_ID),
    [TIMESTAMP]: BigInt64Array.from(timestamps),
    name: SECTION_EVENTS.flatMap((name) => sections.texts(name)),
  });
}

/** The rows of one recording. Ids that are then the same in every row move into the metadata, as in its own download. */
function rowsOf<T extends Table>(table: T, id: string): T {
  const ids = table.has(RECORDING_ID) ? table.texts(RECORDING_ID) : undefined;
  const own = table.filter((row) => (ids?.[row] ?? statedId(table, RECORDING_ID) ?? id) === id);
  const sections = distinct(own, SECTION_ID);
  const constant = [RECORDING_ID, ...(sections.length > 1 ? [] : [SECTION_ID])].filter((name) => own.has(name));
  const metadata = { recordingId: id, ...(sections.length === 1 && { sectionId: sections[0] }) };
  return own.drop(constant).withColumns({}, { metadata });
}

function describe(sections: Table): Pick<RecordingContents, 'id' | 'wearer' | 'startTime' | 'durationS' | 'info'> {
  const only = (name: string): string | undefined => {
    const values = distinct(sections, name);
    return values.length === 1 ? values[0] : undefined;
  };
  const events = sectionEvents(sections);
  const [first, last] = [events?.timestamps.at(0), events?.timestamps.at(-1)];
  const id = only(RECORDING_ID);
  const wearer = only('wearer name');
  return {
    id,
    wearer,
    startTime: first ?? 0n,
    durationS: id && first && last ? Number(last - first) / NS_PER_S : undefined,
    info: present({
      recording_id: id,
      recording_name: only('recording name'),
      wearer_id: only('wearer id'),
      wearer_name: wearer,
    }),
  };
}

export async function readEnrichment(folder: Folder, { decimal, signal }: CsvTask): Promise<Enrichment> {
  const [about, gazeFile, fixationFile, sectionFile] = await Promise.all(
    [ENRICHMENT_FILE, 'gaze.csv', 'fixations.csv', SECTIONS_FILE].map((name) => folder.find(name)),
  );
  const text = about ? decodeText(await readLocation(about, 2 ** 20, signal), about.name).text : '';
  const device = /\/invisible\//.test(text) ? 'Pupil Invisible' : 'Neon';
  const sections = await readSections(sectionFile, { decimal, signal });
  const extra = { nominalRateHz: specificationOf(device).rates.gaze };
  // The files are read once for all the recordings in them.
  const gaze: Loader<Stream> | undefined =
    gazeFile &&
    cached(({ signal, onProgress }) =>
      withLocation(gazeFile, (file) => readCloudStream(file, [], { signal, onProgress, decimal }, extra), signal),
    );
  const fixations: Loader<Events> | undefined =
    fixationFile &&
    cached(({ signal, onProgress }) =>
      withLocation(
        fixationFile,
        (file) => readCloudEvents(file, [START, END], { signal, onProgress, decimal }),
        signal,
      ),
    );

  const contentsOf = async (id: string | undefined): Promise<RecordingContents> => {
    const narrow = <T extends Table>(table: T): T => (id === undefined ? table : rowsOf(table, id));
    const ids = sections.texts(RECORDING_ID);
    const own = sections.filter((row) => id === undefined || ids[row] === id);
    const events = own.length > 0 ? sectionEvents(own) : undefined;
    const description = describe(own);
    const name = distinct(own, 'recording name').at(0)?.replace(/[\\/]/g, '_') ?? id;
    const first = async (): Promise<bigint | undefined> => {
      const table = await (gaze ?? fixations)?.({ signal });
      return table && narrow(table).timestamps.at(0);
    };
    return {
      ...description,
      ...(id !== undefined && { id, name: `${folder.name}/${name ?? id}` }),
      startTime: description.startTime || ((await first()) ?? 0n),
      format: 'cloud',
      exportedBy: 'Pupil Cloud enrichment',
      device,
      dataFormatVersion: undefined,
      warnings: sections.warnings,
      hasSceneVideo: false,
      loaders: present({
        gaze: gaze && (async (task) => narrow(await gaze(task))),
        fixations: fixations && (async (task) => narrow(await fixations(task))),
        events: events && (() => Promise.resolve(narrow(events))),
      }),
    };
  };
  const unlisted = sections.length > 0 ? undefined : await (gaze ?? fixations)?.({ signal });
  const ids = distinct(unlisted ?? sections, RECORDING_ID);
  const recordings = await Promise.all(ids.map(contentsOf));
  const whole = await contentsOf(undefined);
  return { whole, recordings: recordings.length > 0 ? recordings : [whole] };
}
