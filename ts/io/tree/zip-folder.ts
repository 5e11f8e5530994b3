import { messageOf, PhysiolensError } from '../../runtime/errors.js';
import type { ByteSource } from '../source.js';
import { folderOfPaths, type Folder } from './folder.js';
import type { FileLocation } from './location.js';

/** The folder in a zip, from its directory alone. `source` is how the zip is opened again for each file. */
export async function zipFolder(zip: ByteSource, source: FileLocation['source']): Promise<Folder> {
  const { Reader, ZipReader } = await import('@zip.js/zip.js/lib/zip-core-native.js');
  class RangeReader extends Reader<undefined> {
    override size = zip.size;
    override readUint8Array(offset: number, length: number): Promise<Uint8Array> {
      return zip.read(offset, length);
    }
  }
  const entries = await new ZipReader(new RangeReader(undefined)).getEntries().catch((cause: unknown) => {
    if (cause instanceof PhysiolensError) throw cause;
    const message = `${zip.name} cannot be read as a zip (${messageOf(cause)}). Did its download finish?`;
    throw new PhysiolensError('CORRUPT_FILE', message, { cause });
  });
  const files = new Map<string, FileLocation>();
  for (const {
    filename,
    directory,
    offset,
    uncompressedSize,
    compressedSize,
    compressionMethod,
    crc32,
    encrypted,
  } of entries) {
    // Windows PowerShell writes backslashes.
    const path = filename.replaceAll('\\', '/').replace(/^(\.?\/)+/, '');
    if (directory || path.endsWith('/')) continue;
    const sizes = { size: uncompressedSize, storedSize: compressedSize };
    const zipEntry = { offset, ...sizes, method: compressionMethod, crc: (crc32 ?? 0) >>> 0, encrypted };
    files.set(path, { name: `${zip.name}/${path}`, source, zipEntry });
  }
  return folderOfPaths(zip.name, files);
}
