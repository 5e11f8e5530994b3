import type { ByteSource } from '../../../io/source.js';

/** A box of an MP4 or MOV file: its name and its content. */
export interface Box {
  readonly name: string;
  readonly content: DataView;
}

const HEADER_BYTES = 16;
/** An ordinary file has four or five boxes at its top, and an hour's index is a few megabytes. */
const MAX_TOP_BOXES = 16;
const MAX_MOVIE_BYTES = 2 ** 28;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function nameAt(view: DataView, offset: number): string {
  return String.fromCharCode(...[0, 1, 2, 3].map((i) => view.getUint8(offset + i)));
}

/** `room` is the number of bytes from the header's start to the end of what holds it. */
function readHeader(view: DataView, at: number, room: number): { name: string; headerBytes: number; bytes: number } {
  const stated = view.getUint32(at);
  const headerBytes = stated === 1 ? 16 : 8;
  const bytes = stated === 1 ? Number(view.getBigUint64(at + 8)) : stated || room;
  if (bytes < headerBytes || bytes > room) throw new RangeError('A box does not fit.');
  return { name: nameAt(view, at + 4), headerBytes, bytes };
}

/** The boxes within a box, from `at` on. Like every read of a `DataView`, it throws a `RangeError` past the end. */
export function boxesIn(parent: DataView, at = 0): Box[] {
  const boxes: Box[] = [];
  while (at + 8 <= parent.byteLength) {
    const { name, headerBytes, bytes } = readHeader(parent, at, parent.byteLength - at);
    boxes.push({
      name,
      content: new DataView(parent.buffer, parent.byteOffset + at + headerBytes, bytes - headerBytes),
    });
    at += bytes;
  }
  return boxes;
}

/** The content of the first box at a path such as `mdia/mdhd`. */
export function findBox(parent: DataView, path: string): DataView | undefined {
  let found: DataView | undefined = parent;
  for (const step of path.split('/')) found &&= boxesIn(found).find(({ name }) => name === step)?.content;
  return found;
}

/** The content of the `moov` box, which holds the index. A file that is cut off, or is no MP4, throws a `RangeError`. */
export async function readMovieBox(source: ByteSource): Promise<DataView | undefined> {
  let movie: DataView | undefined;
  let offset = 0;
  for (let count = 0; offset + 8 <= source.size; count++) {
    const header = viewOf(await source.read(offset, HEADER_BYTES));
    const { name, headerBytes, bytes } = readHeader(header, 0, source.size - offset);
    if (count === MAX_TOP_BOXES || name === 'moof') return undefined;
    if (name === 'moov' && bytes <= MAX_MOVIE_BYTES) {
      movie ??= viewOf(await source.read(offset + headerBytes, bytes - headerBytes));
    }
    offset += bytes;
  }
  return movie;
}
