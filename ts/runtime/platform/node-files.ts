import { readSync } from 'node:fs';
import * as fs from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { messageOf, PhysiolensError } from '../errors.js';
import { releasedIfForgotten } from '../forgotten.js';
import type { ByteSource, FileInfo, FileSystem, PendingFile } from './platform.js';

const systemCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

function fileError(action: string, path: string, cause: unknown): PhysiolensError {
  if (cause instanceof PhysiolensError) return cause;
  if (action === 'read' && ['ENOENT', 'ENOTDIR'].includes(systemCode(cause) ?? '')) {
    return new PhysiolensError('NOT_FOUND', `${path} does not exist.`, { cause });
  }
  return new PhysiolensError('IO_ERROR', `Could not ${action} ${path}: ${messageOf(cause)}.`, { cause });
}

async function attempt<T>(action: string, path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    throw fileError(action, path, cause);
  }
}

const alreadyExists = (path: string): PhysiolensError =>
  new PhysiolensError('ALREADY_EXISTS', `${path} already exists. Choose another name, or ask to overwrite it.`);

async function stat(path: string): Promise<FileInfo | undefined> {
  try {
    const info = await fs.stat(path);
    return { kind: info.isDirectory() ? 'folder' : 'file', size: info.size, modifiedMs: info.mtimeMs };
  } catch (cause) {
    const error = fileError('read', path, cause);
    if (error.code === 'NOT_FOUND') return undefined;
    throw error;
  }
}

/**
 * Node warns of a `FileHandle` that is collected while open, and newer releases end the process. So a handle is used
 * through this wrapper, and is released once the wrapper is out of reach.
 */
class GuardedFile {
  readonly release: () => Promise<void>;

  constructor(
    readonly handle: fs.FileHandle,
    release: (handle: fs.FileHandle) => Promise<void>,
  ) {
    this.release = releasedIfForgotten(this, release.bind(undefined, handle));
  }
}

const closeFile = (handle: fs.FileHandle): Promise<void> => handle.close();

async function discardFile(path: string, handle: fs.FileHandle): Promise<void> {
  await handle.close();
  await fs.rm(path, { force: true });
}

async function open(path: string): Promise<ByteSource> {
  // Checked before opening, which would wait for ever on a pipe.
  const info = await fs.stat(path);
  if (!info.isFile()) {
    throw new PhysiolensError('INVALID_INPUT', `${path} is ${info.isDirectory() ? 'a folder, ' : ''}not a file.`);
  }
  const file = new GuardedFile(await fs.open(path), closeFile);
  return {
    name: path,
    size: info.size,
    read: (offset, length) =>
      attempt('read', path, async () => {
        const bytes = new Uint8Array(Math.max(0, Math.min(length, info.size - offset)));
        let filled = 0;
        while (filled < bytes.length) {
          const { bytesRead } = await file.handle.read(
            bytes,
            filled,
            Math.min(bytes.length - filled, 2 ** 30),
            offset + filled,
          );
          if (bytesRead === 0) break;
          filled += bytesRead;
        }
        return bytes.subarray(0, filled);
      }),
    readInto(offset, target) {
      try {
        return readSync(file.handle.fd, target, 0, target.length, offset);
      } catch (cause) {
        throw fileError('read', path, cause);
      }
    },
    close: () => file.release(),
  };
}

/** A hard link fails where the name is taken, so two writers cannot both win. Some drives have no links. */
async function moveIfFree(from: string, to: string): Promise<void> {
  try {
    await fs.link(from, to);
  } catch {
    if (await stat(to)) throw alreadyExists(to);
    await fs.rename(from, to);
  }
}

async function create(path: string, overwrite: boolean): Promise<PendingFile> {
  if (!overwrite && (await stat(path))) throw alreadyExists(path);
  await fs.mkdir(dirname(path), { recursive: true });
  const temporary = join(dirname(path), `.physiolens-${crypto.randomUUID()}.part`);
  const file = new GuardedFile(await fs.open(temporary, 'wx'), discardFile.bind(undefined, temporary));
  let end = 0;
  return {
    write: (bytes, position = end) =>
      attempt('write', path, async () => {
        end = Math.max(end, position + bytes.length);
        for (let done = 0; done < bytes.length;) {
          const length = Math.min(bytes.length - done, 2 ** 30);
          done += (await file.handle.write(bytes, done, length, position + done)).bytesWritten;
        }
      }),
    commit: () =>
      attempt('write', path, async () => {
        try {
          await file.handle.datasync();
          await file.handle.close();
          await (overwrite ? fs.rename(temporary, path) : moveIfFree(temporary, path));
        } finally {
          await file.release();
        }
      }),
    discard: () => attempt('remove', temporary, file.release),
  };
}

export const nodeFiles: FileSystem = {
  open: (path) => attempt('read', path, () => open(path)),
  readFile: (path) => attempt('read', path, () => fs.readFile(path)),
  stat,
  list: (path) => attempt('read', path, () => fs.readdir(path)),
  create: (path, overwrite) => attempt('write', path, () => create(path, overwrite)),
  remove: (path) => attempt('remove', path, () => fs.rm(path, { force: true })),
  join,
  resolve,
};
