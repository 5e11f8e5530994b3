// Keeps each recording's results in a file of its own, so that a stopped run goes on, and jobs do not meet.
import { platform } from '#platform';
import { outputPath, writeFile } from '../../io/output.js';
import { withLocation, type FileLocation, type Folder } from '../../io/tree/index.js';
import { PhysiolensError } from '../../runtime/errors.js';
import { throwIfCancelled } from '../../runtime/tasks/task.js';
import { SECTION_EVENTS, SECTION_TIMES, SECTIONS_FILE } from '../recording/cloud/sections.js';
import { fingerprint, sha256 } from '../surface/derivatives/fingerprint.js';
import type { Member } from './members.js';
import type { StudyOptions } from './options.js';
import type { Plan } from './plan.js';
import type { RecordingResult } from './result.js';
import { formatResult, parseResult } from './result-file.js';
import { sectionIds } from './sections.js';

const BLOCK_BYTES = 2 ** 20;
const VIDEO = /\.(mp4|mjpeg|mkv|avi)$/i;
/** The one folder within a recording from which anything is read: Pupil Player's. */
const INNER_FOLDER = 'offline_data';

/** A video is known by its size and its ends, since nobody edits one in place. */
async function hashesOf(location: FileLocation, signal?: AbortSignal): Promise<unknown> {
  if (location.zipEntry) return [location.zipEntry.size, location.zipEntry.crc];
  return withLocation(location, async (file) => {
    const blocks = Math.ceil(file.size / BLOCK_BYTES);
    const hashes: (string | number)[] = [file.size];
    for (let block = 0; block < blocks; block++) {
      throwIfCancelled(signal);
      if (VIDEO.test(location.name) && block > 0 && block < blocks - 1) continue;
      hashes.push(await sha256(await file.read(block * BLOCK_BYTES, BLOCK_BYTES)));
    }
    return hashes;
  });
}

async function contentsOf(folder: Folder, signal: AbortSignal | undefined, inner = false): Promise<unknown[]> {
  const { files = [], folders = [] } = (await folder.list()) ?? {};
  const contents: unknown[] = [];
  for (const name of files.filter((file) => file !== SECTIONS_FILE)) {
    const location = await folder.find(name);
    contents.push(name, location && (await hashesOf(location, signal)));
  }
  for (const name of folders.filter((child) => inner || child === INNER_FOLDER))
    contents.push(name, await contentsOf(folder.folder(name), signal, true));
  return contents;
}

/** All that decides a result, and nothing that only says how to get there. */
function settingsOf(
  { surface, aois, background, mapping, trials, fixations, ...plan }: Plan,
  { open }: StudyOptions,
): unknown {
  const idle = {
    signal: undefined,
    onProgress: undefined,
    workers: undefined,
    derivatives: undefined,
    overwrite: undefined,
  };
  const pattern = (names: unknown): unknown => (names instanceof RegExp ? { pattern: String(names) } : names);
  return {
    ...plan,
    warnings: undefined,
    surface: surface && ('layout' in surface ? { ...surface.layout, warnings: undefined } : surface),
    aois: aois?.aois,
    backgroundSize: surface ? undefined : [background?.width, background?.height],
    mapping: { ...mapping, ...idle },
    trials: trials && { ...trials, start: pattern(trials.start), end: pattern(trials.end) },
    fixations: typeof fixations === 'object' ? { ...fixations, ...idle } : fixations,
    // Each recording's edits count with its files.
    open: { ...open, ...idle, edits: undefined },
  };
}

export class ResultStore {
  /** The recordings of an enrichment share a folder. */
  readonly #folders = new Map<Folder, Promise<string>>();

  private constructor(
    private readonly path: string,
    private readonly settings: string,
    private readonly options: StudyOptions,
  ) {}

  static async open(folder: string | URL, plan: Plan, options: StudyOptions): Promise<ResultStore> {
    return new ResultStore(outputPath(folder), await fingerprint(settingsOf(plan, options), options.signal), options);
  }

  pathOf({ stem }: Member): string {
    return platform.files().join(this.path, `${stem}.json`);
  }

  /** The kept result, unless the recording has changed since. One of other settings is in the way. */
  async load(member: Member): Promise<RecordingResult | undefined> {
    const [files, path] = [platform.files(), this.pathOf(member)];
    if (!(await files.stat(path))) return undefined;
    const text = new TextDecoder().decode(await files.readFile(path));
    try {
      const { result, provenance } = parseResult(text, path);
      if (provenance.settings !== this.settings)
        throw new PhysiolensError('ALREADY_EXISTS', `${path} was made with other settings, or by another release.`);
      return provenance.files === (await this.#filesOf(member)) ? result : undefined;
    } catch (cause) {
      if (!(cause instanceof PhysiolensError) || cause.code === 'CANCELLED') throw cause;
      if (this.options.overwrite) return undefined;
      throw new PhysiolensError(cause.code, `${cause.message} Ask to overwrite it, or choose another folder.`, {
        cause,
      });
    }
  }

  async save(member: Member, result: RecordingResult): Promise<void> {
    const text = formatResult(result, { settings: this.settings, files: await this.#filesOf(member) });
    await writeFile(this.pathOf(member), text, { overwrite: true });
  }

  async #filesOf({ recording: { folder, id, edits }, sections }: Member): Promise<string> {
    const { signal } = this.options;
    const hashing = this.#folders.get(folder) ?? contentsOf(folder, signal).then((all) => sha256(JSON.stringify(all)));
    this.#folders.set(folder, hashing);
    const files = await hashing.catch((error: unknown) => {
      // A file that cannot be read costs the recording its rows when it is needed, and not the study its run.
      if (error instanceof PhysiolensError && error.code !== 'CANCELLED') return error.code;
      throw error;
    });
    const timing = [...SECTION_TIMES, ...SECTION_EVENTS].filter((name) => sections.has(name));
    const stretches = sections.length > 1 ? [sectionIds(sections), sections.select(timing).toCsv()] : [];
    return sha256(JSON.stringify([id, files, stretches, ...(edits ? [edits] : [])]));
  }
}
