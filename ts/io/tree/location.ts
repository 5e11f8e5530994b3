import type { FileVersion } from '../http/file-version.js';
import type { Remote } from '../http/remote.js';
import { openSource, readWhole, remoteSource, type ByteSource } from '../source.js';
import { openZipEntry, type ZipEntry } from './zip-entry.js';

/** Where a file is, as plain data that can be posted to a worker, unless it holds a caller's `fetch`. */
export interface FileLocation {
  /** For messages. */
  readonly name: string;
  /** The file itself, or the zip that holds it: a path, a place on a server or the content. */
  readonly source: string | Remote | Blob;
  /** For a zip on a server, the version whose directory was read. */
  readonly version?: FileVersion;
  readonly zipEntry?: ZipEntry;
}

/** `seeking` says that the file will not be read from front to back, for which a compressed one is unpacked first. */
export async function openLocation(
  { name, source, version, zipEntry }: FileLocation,
  { signal, seeking = false }: { signal?: AbortSignal; seeking?: boolean } = {},
): Promise<ByteSource> {
  const file = version ? remoteSource(source as Remote, version) : await openSource(source, signal);
  if (!zipEntry) return { ...file, name };
  try {
    return await openZipEntry(file, zipEntry, name, { signal, seeking });
  } catch (error) {
    await file.close();
    throw error;
  }
}

/** Opens a file for the length of `work`. */
export async function withLocation<T>(
  location: FileLocation,
  work: (file: ByteSource) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const file = await openLocation(location, { signal });
  try {
    return await work(file);
  } finally {
    await file.close();
  }
}

/** Reads a file that is small by nature. */
export function readLocation(location: FileLocation, maxBytes: number, signal?: AbortSignal): Promise<Uint8Array> {
  return withLocation(location, (file) => readWhole(file, maxBytes), signal);
}
