import { messageOf, PhysiolensError } from '../../runtime/errors.js';
import { startTask } from '../../runtime/tasks/task.js';
import { crc32 } from '../crc32.js';
import { blobSource, type ByteSource } from '../source.js';

/** What a zip's directory says about one file. */
export interface ZipEntry {
  /** Of its local header. */
  readonly offset: number;
  readonly size: number;
  readonly storedSize: number;
  readonly method: number;
  readonly crc: number;
  readonly encrypted: boolean;
}

const [STORED, DEFLATED] = [0, 8];
const LOCAL_HEADER_BYTES = 30;
const READ_BYTES = 2 ** 20;
/** Deflate expands at most a thousandfold, so this much stays within 32 MB. */
const PUSH_BYTES = 2 ** 15;
const MAX_UNPACKED = 2 ** 31;

const damaged = (name: string, why: string, cause?: unknown): PhysiolensError =>
  new PhysiolensError('CORRUPT_FILE', `${name} is damaged in its zip: ${why}.`, { cause });

/** The entry's content from its start, checked against its size and checksum before the last piece is given. */
async function* inflated(
  zip: ByteSource,
  start: number,
  entry: ZipEntry,
  name: string,
): AsyncGenerator<Uint8Array, void> {
  const pieces: Uint8Array[] = [];
  const inflater = new (await import('fflate')).Inflate((piece) => pieces.push(piece));
  let [size, crc] = [0, 0];
  for (let done = 0; done < entry.storedSize; done += READ_BYTES) {
    const block = await zip.read(start + done, Math.min(READ_BYTES, entry.storedSize - done));
    for (let at = 0; at < block.length; at += PUSH_BYTES) {
      try {
        inflater.push(block.subarray(at, at + PUSH_BYTES), done + at + PUSH_BYTES >= entry.storedSize);
      } catch (cause) {
        throw damaged(name, messageOf(cause), cause);
      }
      for (const piece of pieces.splice(0)) {
        [size, crc] = [size + piece.length, crc32(piece, crc)];
        if (size > entry.size || (size === entry.size && crc !== entry.crc))
          throw damaged(name, 'its checksum is wrong');
        yield piece;
      }
    }
  }
  if (size < entry.size) throw damaged(name, 'it is cut off');
}

/** Reading on is cheap; reading an earlier place starts again from the front. */
function sequentialReader(restart: () => AsyncGenerator<Uint8Array, void>, size: number): ByteSource['read'] {
  let [pieces, pieceOffset] = [restart(), 0];
  let piece: Uint8Array = new Uint8Array();
  return async (offset, length) => {
    if (offset < pieceOffset) [pieces, piece, pieceOffset] = [restart(), new Uint8Array(), 0];
    const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)));
    for (let filled = 0; ;) {
      const part = piece.subarray(offset + filled - pieceOffset, offset + bytes.length - pieceOffset);
      bytes.set(part, filled);
      filled += part.length;
      const next = filled < bytes.length ? await pieces.next() : undefined;
      if (!next || next.done) return bytes.subarray(0, filled);
      [pieceOffset, piece] = [pieceOffset + piece.length, next.value];
    }
  };
}

/** Passes reads on, and checks the checksum of a file that is read from front to back. */
function checkedReader(read: ByteSource['read'], entry: ZipEntry, name: string): ByteSource['read'] {
  let [checked, crc] = [0, 0];
  return async (offset, length) => {
    const bytes = await read(offset, length);
    if (offset === checked) [checked, crc] = [checked + bytes.length, crc32(bytes, crc)];
    if (checked === entry.size && crc !== entry.crc) throw damaged(name, 'its checksum is wrong');
    return bytes;
  };
}

/** A file within a zip. Closing it closes the zip. */
export async function openZipEntry(
  zip: ByteSource,
  entry: ZipEntry,
  name: string,
  { signal, seeking }: { signal?: AbortSignal; seeking: boolean },
): Promise<ByteSource> {
  if (entry.encrypted || (entry.method !== STORED && entry.method !== DEFLATED)) {
    const why = entry.encrypted ? 'is encrypted' : `is compressed by method ${entry.method}, which is not read`;
    throw new PhysiolensError('UNSUPPORTED_FORMAT', `${name} ${why}. Unzip the archive first.`);
  }
  const header = await zip.read(entry.offset, LOCAL_HEADER_BYTES);
  if (header.length < LOCAL_HEADER_BYTES || header.subarray(0, 4).join() !== '80,75,3,4')
    throw damaged(name, 'its header is missing');
  const start = entry.offset + LOCAL_HEADER_BYTES + header[26] + header[28] + 256 * (header[27] + header[29]);
  if (start + entry.storedSize > zip.size) throw damaged(name, 'it is cut off');
  const file = { name, size: entry.size, close: () => zip.close() };

  if (entry.method === STORED) {
    if (entry.size !== entry.storedSize) throw damaged(name, 'its sizes disagree');
    const read: ByteSource['read'] = (offset, length) =>
      zip.read(start + offset, Math.max(0, Math.min(length, entry.size - offset)));
    return { ...file, read: seeking ? read : checkedReader(read, entry, name) };
  }
  const content = (): AsyncGenerator<Uint8Array, void> => inflated(zip, start, entry, name);
  if (!seeking) return { ...file, read: sequentialReader(content, entry.size) };
  if (entry.size > MAX_UNPACKED) {
    throw new PhysiolensError(
      'LIMIT_EXCEEDED',
      `${name} is compressed, and too large to unpack in memory. Unzip the archive first.`,
    );
  }
  const step = startTask({ signal });
  const blobs: Blob[] = [];
  for await (const piece of content()) await step(blobs.push(new Blob([piece as Uint8Array<ArrayBuffer>])));
  return { ...blobSource(new Blob(blobs), name), close: file.close };
}
