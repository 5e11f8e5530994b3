// Pupil Player can detect the pupils and map the gaze again. It keeps both in `offline_data`, beside what was recorded.
import { jsonMember } from '../../../io/json.js';
import { readLocation, withLocation, type FileLocation, type Folder } from '../../../io/tree/index.js';
import { invalidInput, PhysiolensError, type Warning } from '../../../runtime/errors.js';
import type { TaskOptions } from '../../../runtime/tasks/task.js';
import { stackRows } from '../../../table/columns.js';
import { ifReadable } from '../model/if-readable.js';
import { msgpackDecoder } from './pldata.js';
import { readGazeSamples, type GazeSamples } from './samples.js';

const OFFLINE_FOLDER = 'offline_data';
const MAPPINGS_FOLDER = 'gaze-mappings';
/** In the tuple that `gaze_mappers.msgpack` has for each mapper: its id, and whether Player uses its gaze. */
const MAPPER_ID = 0;
const MAPPER_ACTIVE = 8;

export interface PostHocOptions {
  /** For Pupil Core: take the gaze, pupils and blinks that Pupil Player worked out afterwards. Default: false. */
  postHoc?: boolean;
  /** With `postHoc`, the name of the one gaze mapper to use. Default: all that are active in Pupil Player. */
  gazeMapper?: string;
}

async function subfolder(folder: Folder | undefined, name: string): Promise<Folder | undefined> {
  const listing = await folder?.list();
  return !listing || listing.folders.includes(name) ? folder?.folder(name) : undefined;
}

/** Player leaves empty files for work that was not done. */
export async function ifFilled(location: FileLocation | undefined): Promise<FileLocation | undefined> {
  return location && (await withLocation(location, ({ size }) => Promise.resolve(size))) > 0 ? location : undefined;
}

/** A file in `offline_data` that has something in it. */
export async function offlineFile(folder: Folder, name: string): Promise<FileLocation | undefined> {
  return ifFilled(await (await subfolder(folder, OFFLINE_FOLDER))?.find(name));
}

export interface Mapping {
  /** The mapper's name and id, as in the name of its file. */
  readonly name: string;
  readonly location: FileLocation;
}

/** The gaze that each of Player's mappers has made. */
export async function gazeMappings(folder: Folder): Promise<Mapping[]> {
  const mappings = await subfolder(await subfolder(folder, OFFLINE_FOLDER), MAPPINGS_FOLDER);
  const found: Mapping[] = [];
  for (const file of (await mappings?.list())?.files ?? []) {
    const location = file.endsWith('.pldata') ? await ifFilled(await mappings?.find(file)) : undefined;
    if (location) found.push({ name: file.replace(/\.pldata$/, ''), location });
  }
  return found;
}

async function inactiveIds(folder: Folder): Promise<string[]> {
  const location = await offlineFile(folder, 'gaze_mappers.msgpack');
  const stored = location && (await msgpackDecoder())(await readLocation(location, 2 ** 24), location.name);
  const mappers = jsonMember(stored, 'data');
  return (Array.isArray(mappers) ? (mappers as unknown[]) : []).flatMap((mapper) =>
    Array.isArray(mapper) && mapper[MAPPER_ACTIVE] === false ? [String(mapper[MAPPER_ID])] : [],
  );
}

/** The mapping of this name, or those that Player uses. */
export async function chosenMappings(
  folder: Folder,
  all: readonly Mapping[],
  wanted: string | undefined,
  warnings: Warning[],
): Promise<Mapping[]> {
  if (wanted === undefined) {
    const inactive = await ifReadable(inactiveIds(folder), 'Every gaze mapper counts as active.', warnings);
    return all.filter(({ name }) => !inactive?.some((id) => name.endsWith(id)));
  }
  const stem = wanted.trim().replaceAll(' ', '_');
  const named = all.filter(({ name }) => name === stem || name.replace(/-[\da-f-]+$/, '') === stem);
  if (named.length > 0) return named;
  const present = all.map(({ name }) => name).join(', ') || 'none';
  throw new PhysiolensError('NOT_FOUND', `${folder.name} has no gaze mapper "${wanted}". It has: ${present}.`);
}

/** Mappers that cover one section each are joined. Two for the same time are two opinions, of which one must be chosen. */
export async function readMappings(mappings: readonly Mapping[], task: TaskOptions): Promise<GazeSamples> {
  const parts: (GazeSamples & { name: string })[] = [];
  for (const { name, location } of mappings) parts.push({ name, ...(await readGazeSamples(location, task)) });
  parts.sort((a, b) => a.columns.timestamp[0] - b.columns.timestamp[0]);
  // Sections that meet at one scene frame share its samples.
  const sharedS = 0.25;
  const clash = parts.findIndex(
    ({ columns }, i) => i > 0 && columns.timestamp[0] < (parts[i - 1].columns.timestamp.at(-1) ?? NaN) - sharedS,
  );
  if (clash >= 0) {
    throw invalidInput(
      `Pupil Player's gaze mappers ${parts[clash - 1].name} and ${parts[clash].name} cover the same time. Choose one with the option "gazeMapper" (--gaze-mapper).`,
    );
  }
  const columns = stackRows(parts.map((part) => new Map(Object.entries(part.columns))));
  return {
    file: parts.map(({ file }) => file).join(', '),
    columns: Object.fromEntries(columns) as GazeSamples['columns'],
    warnings: parts.flatMap(({ warnings }) => warnings),
  };
}

/** For a table that is not the version that might be expected. `work` is what Player did, as in "mapped the gaze". */
export function versionWarnings(folder: Folder, work: string, exists: boolean, asked = false): Warning[] {
  if (exists === asked) return [];
  if (asked) {
    const message = `Pupil Player has not ${work} of ${folder.name} again, so this is what was recorded.`;
    return [{ code: 'NO_LATER_VERSION', message }];
  }
  const message = `Pupil Player has ${work} of ${folder.name} again, and this is what was recorded. The option "postHoc" (--post-hoc) gives Player's.`;
  return [{ code: 'LATER_VERSION', message }];
}
