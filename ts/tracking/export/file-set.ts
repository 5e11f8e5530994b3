import { platform } from '#platform';
import { outputPath, saveRules, type SaveOptions } from '../../io/output.js';
import { openLocation, type FileLocation } from '../../io/tree/index.js';
import { invalidInput, PhysiolensError, type Warning } from '../../runtime/errors.js';
import { readOptions } from '../../runtime/options.js';
import type { PendingFile } from '../../runtime/platform/platform.js';
import { startTask, taskRules, type TaskOptions } from '../../runtime/tasks/task.js';
import { mergeWarnings } from '../../runtime/warnings.js';

type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** One file of an export, whose content is made as it is written. */
export interface ExportFile {
  /** Below the destination, with forward slashes. */
  readonly path: string;
  content(): Chunks;
  /** For a small file that several exports share: what it becomes, given what is there. */
  merge?(existing: Uint8Array, name: string): Promise<string | undefined>;
  /** Other paths that serve the same purpose. Where one of them exists, this file is not written. */
  readonly alternatives?: readonly string[];
}

const COPY_BYTES = 2 ** 22;

export const textFile = (path: string, text: string): ExportFile => ({ path, content: () => [text] });

export function copiedFile(path: string, location: FileLocation): ExportFile {
  return {
    path,
    async *content() {
      const source = await openLocation(location);
      try {
        for (let offset = 0; offset < source.size; offset += COPY_BYTES) yield await source.read(offset, COPY_BYTES);
      } finally {
        await source.close();
      }
    },
  };
}

async function* bytesOf(chunks: Chunks): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) yield typeof chunk === 'string' ? new TextEncoder().encode(chunk) : chunk;
}

/** Without a time in its header, so that the same data gives the same bytes. */
export async function* gzipped(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const pieces: Uint8Array[] = [];
  const gzip = new (await import('fflate')).Gzip({ mtime: 0, level: 4 }, (piece) => pieces.push(piece));
  for await (const bytes of bytesOf(chunks)) {
    gzip.push(bytes);
    yield* pieces.splice(0);
  }
  gzip.push(new Uint8Array(), true);
  yield* pieces;
}

/** The files of an export. Nothing is written until `save` or `toZip`, whose progress counts files. */
export class FileSet {
  /** Below the destination, with forward slashes. */
  readonly paths: readonly string[];
  /** From reading the recording, and about whatever the format cannot hold. */
  readonly warnings: readonly Warning[];
  readonly #files: readonly ExportFile[];
  readonly #sourcePath: string | undefined;

  /** @internal */
  constructor(files: readonly ExportFile[], warnings: readonly Warning[], sourcePath: string | undefined) {
    this.paths = files.map(({ path }) => path);
    this.warnings = mergeWarnings(warnings);
    this.#files = files;
    this.#sourcePath = sourcePath;
  }

  /** Writes the files into a folder and returns the paths that it wrote. None takes its name until all are whole. Needs Node. */
  async save(folder: string | URL, options?: SaveOptions & TaskOptions): Promise<string[]> {
    const { overwrite = false, ...task } = readOptions('save', options, { ...saveRules, ...taskRules });
    const [disk, root] = [platform.files(), outputPath(folder)];
    if (this.#sourcePath !== undefined && disk.resolve(root) === disk.resolve(this.#sourcePath)) {
      throw invalidInput(`${root} is the recording itself. Choose another folder.`);
    }
    const targets = this.paths.map((path) => disk.join(root, path));
    const taken = await Promise.all(targets.map((target) => disk.stat(target)));
    const clash = targets.find((_, i) => taken[i] && !this.#files[i].merge);
    if (clash !== undefined && !overwrite) {
      throw new PhysiolensError(
        'ALREADY_EXISTS',
        `${clash} already exists. Choose another folder, or ask to overwrite it.`,
      );
    }
    const step = startTask(task, targets.length);
    const pending: PendingFile[] = [];
    const written: string[] = [];
    try {
      for (const [i, file] of this.#files.entries()) {
        const others = await Promise.all((file.alternatives ?? []).map((path) => disk.stat(disk.join(root, path))));
        if (others.some(Boolean)) continue;
        const shared = taken[i] !== undefined && file.merge !== undefined;
        const merged = shared ? await file.merge?.(await disk.readFile(targets[i]), targets[i]) : undefined;
        if (shared && merged === undefined) continue;
        const output = await disk.create(targets[i], overwrite || shared);
        pending.push(output);
        written.push(targets[i]);
        for await (const bytes of bytesOf(merged === undefined ? file.content() : [merged])) {
          await output.write(bytes);
          await step(i);
        }
      }
      await step(targets.length);
      for (const output of pending) await output.commit();
    } finally {
      for (const output of pending) await output.discard();
    }
    return written;
  }

  /** The files as a zip, for a download in a browser. */
  async toZip(options?: TaskOptions): Promise<Blob> {
    const step = startTask(readOptions('toZip', options, taskRules), this.paths.length);
    const { Zip, ZipDeflate, ZipPassThrough } = await import('fflate');
    const blobs: Blob[] = [];
    let size = 0;
    const zip = new Zip((error, piece) => {
      if (error) throw new PhysiolensError('INTERNAL', `Could not make the zip: ${error.message}.`, { cause: error });
      size += piece.length;
      blobs.push(new Blob([piece]));
    });
    for (const [i, file] of this.#files.entries()) {
      const entry = /\.(gz|mp4)$/i.test(file.path)
        ? new ZipPassThrough(file.path)
        : new ZipDeflate(file.path, { level: 4 });
      zip.add(entry);
      let unpacked = 0;
      for await (const bytes of bytesOf(file.content())) {
        entry.push(bytes);
        if (Math.max(size, (unpacked += bytes.length)) > 4e9) {
          throw new PhysiolensError(
            'LIMIT_EXCEEDED',
            'The export is too large for a zip of 4 GB. Leave out the video, or save it to a folder.',
          );
        }
        await step(i);
      }
      entry.push(new Uint8Array(), true);
    }
    zip.end();
    await step(this.paths.length);
    return new Blob(blobs, { type: 'application/zip' });
  }
}
