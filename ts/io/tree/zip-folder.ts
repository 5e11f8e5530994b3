import { messageOf, PhysiolensError } from '../../runtime/errors.js';
import type { ByteSource } from '../source.js';
import { folderOfPaths, type Folder } from './folder.js';
import type { FileLocation } from './location.js';

/** Tables pack to about a fifth and videos not at all. Only a small file, such as `worn`, is a thousand times one byte. */
const [MAX_RATIO, ANY_RATIO_UP_TO] = [100, 2 ** 26];

/** The sum counts, since entries can share their packed bytes. */
function checkUnpackedSize(name: string, packed: number, unpacked: number): void {
  if (unpacked <= Math.max(MAX_RATIO * packed, ANY_RATIO_UP_TO)) return;
  const message = `${name} would unpack from ${packed} to ${unpacked} bytes, over ${MAX_RATIO} times as many. If you trust it, unzip it first.`;
  throw new PhysiolensError('LIMIT_EXCEEDED', message);
}

/** The folder in a zip, from its directory alone. `place` is how the zip is opened again for each file. */
export async function zipFolder(zip: ByteSource, place: Pick<FileLocation, 'source' | 'version'>): Promise<Folder> {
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
  checkUnpackedSize(
    zip.name,
    zip.size,
    entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0),
  );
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
    if (files.has(path))
      throw new PhysiolensError('CORRUPT_FILE', `${zip.name} holds ${path} twice, and either could be meant.`);
    const sizes = { size: uncompressedSize, storedSize: compressedSize };
    const zipEntry = { offset, ...sizes, method: compressionMethod, crc: (crc32 ?? 0) >>> 0, encrypted };
    files.set(path, { name: `${zip.name}/${path}`, ...place, zipEntry });
  }
  return folderOfPaths(zip.name, files);
}
