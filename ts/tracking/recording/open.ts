import { openFolder, type Folder, type FolderSource } from '../../io/tree/index.js';
import { invalidInput, PhysiolensError, type Warning } from '../../runtime/errors.js';
import { readOptions } from '../../runtime/options.js';
import { throwIfCancelled } from '../../runtime/tasks/task.js';
import type { Table } from '../../table/index.js';
import { applyEdits } from './apply-edits.js';
import { chooseRecording, listRecordings } from './choose.js';
import { readSections, SECTIONS_FILE } from './cloud/sections.js';
import { findRecordings, findSections, readFolder } from './find.js';
import { ifReadable } from './model/if-readable.js';
import { Recording } from './model/recording.js';
import { openRules, type OpenOptions } from './open-options.js';

export { openRules, type OpenOptions };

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
    return await work(root, await findRecordings(root, opening.signal));
  } finally {
    signal?.removeEventListener('abort', abort);
  }
}

/** Every recording in these folders, in the order of `sections.csv`. One that cannot be opened is left out, with a warning. */
export async function openAll(
  root: Folder,
  folders: readonly Folder[],
  options: OpenOptions,
): Promise<{ recordings: Recording[]; sections: Table; warnings: Warning[] }> {
  const sections = await readSections(await findSections(root, folders), options);
  const warnings = [...sections.warnings];
  const recordings: Recording[] = [];
  for (const folder of folders) {
    const reading = readFolder(folder, options);
    const found = await (folders.length > 1 ? ifReadable(reading, 'That recording was left out.', warnings) : reading);
    recordings.push(...(found?.recordings ?? []).map((contents) => new Recording(folder, contents)));
  }
  if (recordings.length === 0)
    throw new PhysiolensError('CORRUPT_FILE', warnings.map(({ message }) => message).join(' '));

  const listed = [...new Set(sections.texts('recording id'))];
  for (const id of listed.filter((one) => !recordings.some((recording) => recording.id === one))) {
    const message = `${SECTIONS_FILE} lists the recording ${id}, which is not in ${root.name}.`;
    warnings.push({ code: 'RECORDING_MISSING', message });
  }
  const place = ({ id = '' }: Recording): number => (listed.includes(id) ? listed.indexOf(id) : listed.length);
  recordings.sort((a, b) => place(a) - place(b));
  const edited = await applyEdits(recordings, options.edits);
  return { recordings: edited.recordings, sections, warnings: [...warnings, ...edited.warnings] };
}

async function openOne(root: Folder, folders: readonly Folder[], options: OpenOptions): Promise<Recording> {
  if (folders.length === 1 && options.recording === undefined) {
    const whole = new Recording(folders[0], (await readFolder(folders[0], options)).whole);
    return (await applyEdits([whole], options.edits)).recordings[0];
  }
  const { recordings } = await openAll(root, folders, options);
  if (options.recording !== undefined) return chooseRecording(recordings, options.recording, root.name);
  throw invalidInput(
    `${root.name} holds ${folders.length} recordings. Choose one with the option "recording" (--recording), or use neon.openDataset:${listRecordings(recordings)}`,
  );
}

/**
 * Opens a Neon, Pupil Invisible or Pupil Core recording, an export of Pupil Player or Neon Player, or an enrichment from
 * Pupil Cloud. The source is its folder, or a folder or zip above it. Only the description is read until a table is
 * asked for.
 */
export async function open(source: FolderSource, options?: OpenOptions): Promise<Recording> {
  const checked = readOptions('neon.open', options, openRules);
  const { clock, signal } = checked;
  const recording = await whileOpening(source, checked, (root, folders) => openOne(root, folders, checked));
  return clock === undefined ? recording : recording.onClock(clock, { signal });
}
