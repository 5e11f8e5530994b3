import { platform } from '#platform';
import { describeValue, invalidInput, messageOf, PhysiolensError } from '../runtime/errors.js';
import type { ByteSource } from '../runtime/platform/platform.js';
import type { FileVersion } from './http/file-version.js';
import { rangeSource } from './http/range-reader.js';
import { examineRemote } from './http/remote-file.js';
import { displayName, isRemoteSource, remoteOf, type Remote, type RemoteSource } from './http/remote.js';

export type { ByteSource, RemoteSource };

/** A file: its path (Node), its URL alone or with headers, a `Blob` or `File`, or its bytes. */
export type Source = string | URL | RemoteSource | Blob | ArrayBuffer | ArrayBufferView;

export function bytesSource(bytes: Uint8Array, name: string): ByteSource {
  return {
    name,
    size: bytes.length,
    read: (offset, length) => Promise.resolve(bytes.subarray(offset, offset + length)),
    readInto(offset, target) {
      const part = bytes.subarray(offset, offset + target.length);
      target.set(part);
      return part.length;
    },
    close: () => Promise.resolve(),
  };
}

export function blobSource(blob: Blob, name: string): ByteSource {
  return {
    name,
    size: blob.size,
    async read(offset, length) {
      try {
        return new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer());
      } catch (cause) {
        throw new PhysiolensError('IO_ERROR', `Could not read ${name}: ${messageOf(cause)}.`, { cause });
      }
    },
    close: () => Promise.resolve(),
  };
}

/** What a source names on a server; `undefined` for a path and for anything that is not a URL. */
export function asRemote(source: unknown): Remote | undefined {
  if (isRemoteSource(source)) return remoteOf(source);
  const named = typeof source === 'string' || source instanceof URL;
  return named && platform.pathOf(source) === undefined ? remoteOf(source) : undefined;
}

/** A file on a server, from what `examineRemote` found. */
export function remoteSource(remote: Remote, found: FileVersion | Blob): ByteSource {
  return found instanceof Blob ? blobSource(found, displayName(remote.url)) : rangeSource(remote, found);
}

export async function openSource(source: Source, signal?: AbortSignal): Promise<ByteSource> {
  const remote = asRemote(source);
  if (remote) return remoteSource(remote, await examineRemote(remote, signal));
  const path = typeof source === 'string' || source instanceof URL ? platform.pathOf(source) : undefined;
  if (path !== undefined) return platform.files().open(path);
  if (source instanceof Blob) return blobSource(source, (source as Partial<File>).name ?? 'the blob');
  if (source instanceof ArrayBuffer) return bytesSource(new Uint8Array(source), 'the buffer');
  if (ArrayBuffer.isView(source)) {
    return bytesSource(new Uint8Array(source.buffer, source.byteOffset, source.byteLength), 'the buffer');
  }
  throw invalidInput(`The source must be a path, a URL, a Blob or bytes, not ${describeValue(source)}.`);
}

/** Opens a source for the length of `work`. */
export async function withSource<T>(source: Source, work: (bytes: ByteSource) => Promise<T>): Promise<T> {
  const bytes = await openSource(source);
  try {
    return await work(bytes);
  } finally {
    await bytes.close();
  }
}

/** Reads a file that is small by nature, and refuses one that is not. */
export async function readWhole(source: ByteSource, maxBytes: number): Promise<Uint8Array> {
  if (source.size > maxBytes) {
    throw new PhysiolensError('LIMIT_EXCEEDED', `${source.name} has ${source.size} bytes; the limit is ${maxBytes}.`);
  }
  return source.read(0, source.size);
}
