// Presents pictures as one QuickTime file that exists only as it is read. Listing, seeking, damage and workers then go
// as for any video.
import type { ByteSource } from '../../../io/source.js';
import { PhysiolensError } from '../../../runtime/errors.js';
import type { PictureKind } from './signatures.js';

/** The bytes of one picture file. */
export interface ReelPicture {
  readonly size: number;
  read(offset: number, length: number): Promise<Uint8Array>;
}

const CODEC_TAGS: Record<PictureKind, string> = { png: 'png ', jpeg: 'jpeg', bmp: 'bmp ', tiff: 'tiff' };
const MAX_PICTURE_BYTES = 2 ** 29;

function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** Several runs of bytes as one. */
export function joinPictures(parts: readonly ReelPicture[]): ReelPicture {
  const starts = [0];
  for (const { size } of parts) starts.push(starts[starts.length - 1] + size);
  const partAt = (offset: number): number => {
    let low = 0;
    for (let high = parts.length; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  };
  return {
    size: starts[parts.length],
    async read(offset, length) {
      const found: Uint8Array[] = [];
      const end = offset + length;
      for (let i = partAt(offset); i < parts.length && starts[i] < end; i++) {
        const from = Math.max(offset, starts[i]);
        found.push(await parts[i].read(from - starts[i], Math.min(end, starts[i + 1]) - from));
      }
      return found.length === 1 ? found[0] : joinBytes(found);
    },
  };
}

export const inMemory = (bytes: Uint8Array): ReelPicture => ({
  size: bytes.length,
  read: (offset, length) => Promise.resolve(bytes.subarray(offset, offset + length)),
});

function words(values: readonly number[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * values.length));
  values.forEach((value, i) => view.setUint32(4 * i, value));
  return new Uint8Array(view.buffer);
}

const text = (letters: string): Uint8Array => new TextEncoder().encode(letters);

function box(name: string, ...content: Uint8Array[]): Uint8Array {
  const body = joinBytes(content);
  return joinBytes([words([8 + body.length]), text(name), body]);
}

/** The least that FFmpeg needs. Picture `i` has the timestamp `i`, and the decoder finds the size. */
function header(kind: PictureKind, sizes: readonly number[], dataStart: number): Uint8Array {
  const count = sizes.length;
  let next = dataStart;
  const positions = sizes.flatMap((size) => {
    const position = next;
    next += size;
    return [Math.floor(position / 2 ** 32), position % 2 ** 32];
  });
  const tables = box(
    'stbl',
    box('stsd', words([0, 1]), box(CODEC_TAGS[kind], words([0, 1]), new Uint8Array(70))),
    box('stts', words([0, 1, count, 1])),
    box('stsc', words([0, 1, 1, 1, 1])),
    box('stsz', words([0, 0, count]), words(sizes)),
    box('co64', words([0, count]), words(positions)),
  );
  const handler = box('hdlr', words([0, 0]), text('vide'), words([0, 0, 0]));
  const media = box('mdia', box('mdhd', words([0, 0, 0, 1, count, 0])), handler, box('minf', tables));
  // A length of 0 says that the data runs to the end of the file.
  return joinBytes([box('ftyp', text('qt  '), words([0])), box('moov', box('trak', media)), words([0]), text('mdat')]);
}

export function reelOf(
  name: string,
  kind: PictureKind,
  pictures: readonly ReelPicture[],
  close: () => Promise<void>,
): ByteSource {
  const sizes = pictures.map(({ size }) => size);
  if (sizes.some((size) => size > MAX_PICTURE_BYTES)) {
    throw new PhysiolensError('LIMIT_EXCEEDED', `${name} has a picture of more than ${MAX_PICTURE_BYTES} bytes.`);
  }
  const start = header(kind, sizes, header(kind, sizes, 0).length);
  return { ...joinPictures([inMemory(start), ...pictures]), name, close };
}
