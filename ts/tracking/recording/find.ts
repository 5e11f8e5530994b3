// Finds the recordings in a folder, and tells their formats apart.
import { withLocation, type FileLocation, type Folder } from '../../io/tree/index.js';
import { PhysiolensError } from '../../runtime/errors.js';
import { throwIfCancelled } from '../../runtime/tasks/task.js';
import { cloudContents, FRAME_TIMES_FILE, type CloudOptions } from './cloud/contents.js';
import { ENRICHMENT_FILE, readEnrichment, type Enrichment } from './cloud/enrichment.js';
import { SECTIONS_FILE } from './cloud/sections.js';
import { CORE_MARKS, coreContents, type CoreOptions } from './core/contents.js';
import { EXPORT_INFO_FILE } from './core/description.js';
import { firstOf } from './model/first-of.js';
import { CLOUD_FILES } from './model/cloud-columns.js';
import type { RecordingContents } from './model/contents.js';
import { readNeonInfo } from './model/info.js';
import { nativeContents } from './native/contents.js';
import { GAZE_FILES, neonExportContents } from './player/neon-export.js';
import { playerReader, pupilExportContents } from './player/pupil-export.js';

/** Downloads wrap recordings in two or three folders. */
const MAX_DEPTH = 4;

const RECORDING_MARKS = ['info.json', ...CORE_MARKS];
const PLAYER_MARKS = [EXPORT_INFO_FILE, 'gaze_positions.csv', 'pupil_positions.csv'];

const hasAny = async (folder: Folder, files: readonly string[]): Promise<boolean> =>
  (await firstOf(folder, files)) !== undefined;

const isEnrichment = async (folder: Folder): Promise<boolean> =>
  (await hasAny(folder, [ENRICHMENT_FILE, SECTIONS_FILE])) && hasAny(folder, ['gaze.csv', 'fixations.csv']);

async function foldersWhere(
  test: (folder: Folder) => Promise<boolean>,
  folder: Folder,
  signal?: AbortSignal,
  depth = 0,
): Promise<Folder[]> {
  throwIfCancelled(signal);
  if (await test(folder)) return [folder];
  const found: Folder[] = [];
  for (const name of depth < MAX_DEPTH ? ((await folder.list())?.folders ?? []) : []) {
    found.push(...(await foldersWhere(test, folder.folder(name), signal, depth + 1)));
  }
  return found;
}

async function noRecording(folder: Folder): Promise<PhysiolensError> {
  const refusal = folder.refusal?.();
  if (refusal) return refusal;
  const listing = await folder.list();
  const entries = listing && [...listing.folders.map((name) => `${name}/`), ...listing.files];
  const seen = entries
    ? `It has: ${entries.slice(0, 20).join(', ') || 'nothing'}${entries.length > 20 ? ', …' : ''}.`
    : 'The server does not list the folder, so recordings below it need the option "files".';
  return new PhysiolensError(
    'NOT_FOUND',
    `No recording was found in ${folder.name}: there is no info.json, no Pupil Core file and no export. ${seen}`,
  );
}

/**
 * The folders at or below `root` that are recordings, in order of their names. Exports count only where there is no
 * recording, so that none is counted twice. That there is neither is an error.
 */
export async function findRecordings(root: Folder, signal?: AbortSignal): Promise<Folder[]> {
  const recordings = await foldersWhere((folder) => hasAny(folder, RECORDING_MARKS), root, signal);
  if (recordings.length > 0) return recordings;
  const isExport = async (folder: Folder): Promise<boolean> =>
    (await hasAny(folder, PLAYER_MARKS)) || isEnrichment(folder);
  const exports = await foldersWhere(isExport, root, signal);
  if (exports.length > 0) return exports;
  throw await noRecording(root);
}

/** `sections.csv` lies beside the recordings, which may be some folders down, or in an enrichment's own folder. */
export async function findSections(folder: Folder, recordings: readonly Folder[]): Promise<FileLocation | undefined> {
  const own = await folder.find(SECTIONS_FILE);
  const children = own ? [] : ((await folder.list())?.folders ?? []).map((name) => folder.folder(name));
  const next = children.find(({ name }) =>
    recordings.every((one) => one.name.startsWith(name) && /^[\\/]?$/.test(one.name.charAt(name.length))),
  );
  return own ?? (next && findSections(next, recordings));
}

/** Both players use the same file names, so a header must tell. */
async function isFromPupilPlayer(folder: Folder): Promise<boolean> {
  const table = await firstOf(folder, ['pupil_positions.csv', ...GAZE_FILES, 'fixations.csv', 'blinks.csv']);
  return !table || withLocation(table, async (file) => (await playerReader(file)) !== undefined);
}

async function readContents(folder: Folder, options: CloudOptions & CoreOptions): Promise<RecordingContents> {
  const infoFile = await folder.find('info.json');
  if (await hasAny(folder, infoFile ? ['gaze.pldata', 'gaze_positions.npy'] : CORE_MARKS))
    return coreContents(folder, options);
  if (!infoFile)
    return (await isFromPupilPlayer(folder))
      ? pupilExportContents(folder, options)
      : neonExportContents(folder, options);
  const info = await readNeonInfo(infoFile);
  // People save their own CSV files beside native ones, so those decide first.
  if (await hasAny(folder, ['gaze ps1.raw', 'gaze_200hz.raw', 'event.time'])) return nativeContents(folder, info);
  if (await hasAny(folder, [EXPORT_INFO_FILE])) return neonExportContents(folder, options);
  const cloud = await hasAny(folder, [...Object.values(CLOUD_FILES), FRAME_TIMES_FILE, 'scene_camera.json']);
  return cloud ? cloudContents(folder, info, options) : nativeContents(folder, info);
}

/** What is in a folder that `findRecordings` gave. Only an enrichment has more than one recording. */
export async function readFolder(
  folder: Folder,
  options: CloudOptions & CoreOptions & { signal?: AbortSignal },
): Promise<Enrichment> {
  if (!(await hasAny(folder, RECORDING_MARKS)) && (await isEnrichment(folder))) return readEnrichment(folder, options);
  const whole = await readContents(folder, options);
  return { whole, recordings: [whole] };
}
