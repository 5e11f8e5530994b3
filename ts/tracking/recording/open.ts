import { openFolder, type Folder, type FolderSource } from '../../io/tree/index.js';
import { describeValue, invalidInput, PhysiolensError } from '../../runtime/errors.js';
import { oneOf, positiveInteger, readOptions, text, type Rules } from '../../runtime/options.js';
import { taskRules, throwIfCancelled } from '../../runtime/tasks/task.js';
import { names } from '../../table/table.js';
import { cloudContents, FRAME_TIMES_FILE } from './cloud/contents.js';
import { CORE_MARKS, coreContents } from './core/contents.js';
import { CLOUD_FILES } from './model/cloud-columns.js';
import { readNeonInfo } from './model/info.js';
import { Recording } from './model/recording.js';
import { nativeContents } from './native/contents.js';

export interface OpenOptions {
  /** For a folder at a URL whose server has no index page: the paths of the files below it. */
  files?: readonly string[];
  /** The file name of a Cloud recording's scene video, where the folder has several videos or cannot be listed. */
  sceneVideo?: string;
  /** The decimal mark of CSV files whose numbers do not show it. */
  decimal?: '.' | ',';
  /** The width and height of Pupil Core's world camera, for a recording that does not state them. */
  resolution?: readonly [number, number];
  /** Stops the opening. */
  signal?: AbortSignal;
}

export const openRules: Rules<OpenOptions> = {
  files: names,
  sceneVideo: text,
  decimal: oneOf('.', ','),
  resolution: (value, name) => {
    if (!Array.isArray(value) || value.length !== 2)
      throw invalidInput(`${name} must be [width, height], not ${describeValue(value)}.`);
    return [positiveInteger(value[0], `${name}[0]`), positiveInteger(value[1], `${name}[1]`)];
  },
  signal: taskRules.signal,
};

/** Downloads wrap recordings in two or three folders. */
const MAX_DEPTH = 4;

async function hasAny(folder: Folder, files: readonly string[]): Promise<boolean> {
  for (const file of files) if (await folder.find(file)) return true;
  return false;
}

/** The folders at or below `folder` that are recordings, in order of their names. */
async function findRecordings(folder: Folder, signal?: AbortSignal, depth = 0): Promise<Folder[]> {
  throwIfCancelled(signal);
  if (await hasAny(folder, ['info.json', ...CORE_MARKS])) return [folder];
  const found: Folder[] = [];
  for (const name of depth < MAX_DEPTH ? ((await folder.list())?.folders ?? []) : []) {
    found.push(...(await findRecordings(folder.folder(name), signal, depth + 1)));
  }
  return found;
}

async function noRecording(folder: Folder): Promise<PhysiolensError> {
  const listing = await folder.list();
  const entries = listing && [...listing.folders.map((name) => `${name}/`), ...listing.files];
  const seen = entries
    ? `It has: ${entries.slice(0, 20).join(', ') || 'nothing'}${entries.length > 20 ? ', …' : ''}.`
    : 'The server does not list the folder, so recordings below it need the option "files".';
  return new PhysiolensError(
    'NOT_FOUND',
    `No recording was found in ${folder.name}: there is no info.json and no Pupil Core file. ${seen}`,
  );
}

/**
 * Finds the recordings in a source, of which there must be one at least, and runs `work` on them. The caller's signal
 * counts only until then: a time limit on opening must not fail what is loaded later.
 */
export async function whileOpening<T>(
  source: FolderSource,
  { files, signal }: OpenOptions,
  work: (root: Folder, recordings: Folder[]) => Promise<T>,
): Promise<T> {
  throwIfCancelled(signal);
  const opening = new AbortController();
  const abort = (): void => opening.abort(signal?.reason);
  signal?.addEventListener('abort', abort);
  try {
    const root = await openFolder(source, { files, signal: opening.signal });
    const found = await findRecordings(root, opening.signal);
    if (found.length === 0) throw await noRecording(root);
    return await work(root, found);
  } finally {
    signal?.removeEventListener('abort', abort);
  }
}

/** Opens a folder that `whileOpening` found. */
export async function openRecording(folder: Folder, options: OpenOptions): Promise<Recording> {
  const infoFile = await folder.find('info.json');
  if (!infoFile || (await hasAny(folder, ['gaze.pldata', 'gaze_positions.npy']))) {
    return new Recording(folder, await coreContents(folder, options.resolution));
  }
  const info = await readNeonInfo(infoFile);
  // People save their own CSV files beside native ones, so those decide first.
  const native = await hasAny(folder, ['gaze ps1.raw', 'gaze_200hz.raw', 'event.time']);
  const cloud =
    !native && (await hasAny(folder, [...Object.values(CLOUD_FILES), FRAME_TIMES_FILE, 'scene_camera.json']));
  return new Recording(folder, cloud ? await cloudContents(folder, info, options) : await nativeContents(folder, info));
}

/**
 * Opens a Neon recording, from Pupil Cloud or native, or a Pupil Core recording. The source is its folder, or a folder or
 * zip with just one recording below it. Only the description is read until a stream is asked for.
 */
export async function open(source: FolderSource, options?: OpenOptions): Promise<Recording> {
  const checked = readOptions('neon.open', options, openRules);
  return whileOpening(source, checked, (root, found) => {
    if (found.length > 1)
      throw invalidInput(`${root.name} holds ${found.length} recordings. Open one of them, or use neon.openDataset.`);
    return openRecording(found[0], checked);
  });
}
