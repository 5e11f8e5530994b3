// The chain of directories of a TIFF 6.0 or BigTIFF file: one for each page, each a list of tagged fields.
import type { ByteSource } from '../../../io/source.js';

export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  description: 270,
  stripOffsets: 273,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripBytes: 279,
  planar: 284,
  predictor: 317,
  colorMap: 320,
  tileWidth: 322,
  sampleFormat: 339,
  subsampling: 530,
} as const;

/** The values of the fields in `TAG`. Text is its bytes. */
export type Directory = ReadonlyMap<number, readonly number[]>;

export interface TiffFile {
  readonly littleEndian: boolean;
  readonly directories: Directory[];
  /** Whether the chain leads out of the file, or in a circle. */
  readonly broken: boolean;
}

const WANTED = new Set<number>(Object.values(TAG));
/** Of the types BYTE, ASCII, SHORT, LONG and LONG8. */
const TYPE_BYTES: Partial<Record<number, number>> = { 1: 1, 2: 1, 3: 2, 4: 4, 16: 8 };
/** A palette of 16 bits has the most. Longer text is cut. */
const MAX_VALUES = 3 << 16;
const MAX_FIELDS = 4096;

class Fields {
  readonly #file: Pick<ByteSource, 'size' | 'read'>;
  readonly littleEndian: boolean;
  /** The bytes in an offset. */
  readonly wide: 4 | 8;
  /** Directories may all point at one long table, so what is read is held to the size of the file. */
  #valuesLeft: number;

  constructor(file: Pick<ByteSource, 'size' | 'read'>, start: Uint8Array) {
    this.#file = file;
    this.littleEndian = start[0] === 0x49;
    this.wide = start[this.littleEndian ? 2 : 3] === 43 ? 8 : 4;
    this.#valuesLeft = 4 * file.size;
  }

  /** Throws a RangeError beyond the end of the file. */
  async view(offset: number, length: number): Promise<DataView> {
    if (offset + length > this.#file.size) throw new RangeError('beyond the end');
    const bytes = await this.#file.read(offset, length);
    return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  number(view: DataView, at: number, bytes: number): number {
    if (bytes === 1) return view.getUint8(at);
    if (bytes === 2) return view.getUint16(at, this.littleEndian);
    return bytes === 4 ? view.getUint32(at, this.littleEndian) : Number(view.getBigUint64(at, this.littleEndian));
  }

  async directory(offset: number, withText: boolean): Promise<{ directory: Directory; next: number }> {
    const { wide } = this;
    const countBytes = wide === 8 ? 8 : 2;
    const fieldBytes = 4 + 2 * wide;
    const count = this.number(await this.view(offset, countBytes), 0, countBytes);
    if (count > MAX_FIELDS) throw new RangeError('no directory');
    const fields = await this.view(offset + countBytes, count * fieldBytes + wide);
    const directory = new Map<number, number[]>();
    for (let at = 0; at < count * fieldBytes; at += fieldBytes) {
      const tag = this.number(fields, at, 2);
      const bytes = TYPE_BYTES[this.number(fields, at + 2, 2)];
      if (!bytes || !WANTED.has(tag) || (tag === TAG.description && !withText)) continue;
      const length = Math.min(this.number(fields, at + 4, wide), MAX_VALUES);
      this.#valuesLeft -= length;
      if (this.#valuesLeft < 0) throw new RangeError('more values than the file can hold');
      const inline = length * bytes <= wide;
      const values = inline ? fields : await this.view(this.number(fields, at + 4 + wide, wide), length * bytes);
      const start = inline ? at + 4 + wide : 0;
      directory.set(
        tag,
        Array.from({ length }, (_, i) => this.number(values, start + i * bytes, bytes)),
      );
    }
    return { directory, next: this.number(fields, count * fieldBytes, wide) };
  }
}

/** Only the first directory has its description. `step` is told the position in the file. */
export async function readDirectories(
  file: Pick<ByteSource, 'size' | 'read'>,
  step: (position: number) => Promise<void>,
): Promise<TiffFile> {
  const fields = new Fields(file, await file.read(0, 4));
  const { littleEndian, wide } = fields;
  const directories: Directory[] = [];
  const seen = new Set<number>();
  try {
    let offset = fields.number(await fields.view(wide, wide), 0, wide);
    while (offset !== 0 && !seen.has(offset)) {
      seen.add(offset);
      const { directory, next } = await fields.directory(offset, directories.length === 0);
      directories.push(directory);
      await step(offset);
      offset = next;
    }
    return { littleEndian, directories, broken: offset !== 0 };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { littleEndian, directories, broken: true };
  }
}
