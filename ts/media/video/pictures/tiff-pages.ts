// Makes each page of a TIFF stack a small TIFF file of its own. FFmpeg decodes those, but would need the whole stack in
// memory to find a page, and knows neither BigTIFF nor ImageJ's stacks that have a single directory.
import type { ByteSource } from '../../../io/source.js';
import { PhysiolensError } from '../../../runtime/errors.js';
import { inMemory, joinPictures, type ReelPicture } from './reel.js';
import { readDirectories, TAG, type Directory } from './tiff-directories.js';

export interface TiffPages {
  readonly pages: ReelPicture[];
  /** From the interval between frames that ImageJ or OME notes. */
  readonly statedRate: number | undefined;
  readonly cutOff: boolean;
}

type File = Pick<ByteSource, 'name' | 'size' | 'read'>;

const SECONDS_IN: Partial<Record<string, number>> = { ms: 1e-3, msec: 1e-3, s: 1, sec: 1, min: 60, h: 3600, hr: 3600 };
const JPEG_COMPRESSIONS = [6, 7];
const [SHORT, LONG] = [3, 4];

const valueOf = (directory: Directory, tag: number): number | undefined => directory.get(tag)?.at(0);
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** What ImageJ (`name=value` lines) or OME (XML attributes) says of a stack. */
function readNotes(first: Directory): { count: number; layers: number; statedRate: number | undefined } {
  const text = new TextDecoder().decode(Uint8Array.from(first.get(TAG.description) ?? []));
  const note = (...names: string[]): string | undefined =>
    new RegExp(`\\s(?:${names.join('|')})="?([^"\\s]+)`).exec(text)?.[1];
  const size = (...names: string[]): number => Number(note(...names) ?? 1);
  const interval =
    Number(note('finterval', 'TimeIncrement')) * (SECONDS_IN[note('tunit', 'TimeIncrementUnit') ?? 's'] ?? NaN);
  // OME counts the samples of a colour pixel as channels. ImageJ calls the frames of a plain stack slices.
  const channels = Math.max(size('channels'), size('SizeC') / (valueOf(first, TAG.samplesPerPixel) ?? 1));
  const depths = size('frames', 'SizeT') > 1 ? size('slices', 'SizeZ') : 1;
  return {
    count: text.startsWith('ImageJ=') ? size('images') : 1,
    layers: channels * depths,
    statedRate: interval > 0 && interval < Infinity ? 1 / interval : undefined,
  };
}

/** Why a page cannot be read, or ''. */
function obstacle(directory: Directory): string {
  if (directory.has(TAG.tileWidth)) return 'is stored in tiles';
  if (directory.get(TAG.sampleFormat)?.some((format) => format === 2 || format === 3)) {
    return 'has signed or floating-point samples';
  }
  if (directory.get(TAG.bitsPerSample)?.some((bits) => bits > 16)) return 'has samples of more than 16 bits';
  return JPEG_COMPRESSIONS.includes(valueOf(directory, TAG.compression) ?? 1) ? 'is compressed as JPEG' : '';
}

/** The start of a TIFF file with one directory, whose strips follow it. */
function pageHeader(directory: Directory, littleEndian: boolean): Uint8Array {
  const fields = [...directory].filter(([tag]) => tag !== TAG.description).sort(([a], [b]) => a - b);
  const typeOf = (values: readonly number[], tag: number): number =>
    tag === TAG.stripOffsets || values.some((value) => value > 0xffff) ? LONG : SHORT;
  const lengths = fields.map(([tag, values]) => values.length * (typeOf(values, tag) === LONG ? 4 : 2));
  let free = 8 + 2 + 12 * fields.length + 4;
  const view = new DataView(new ArrayBuffer(free + sum(lengths.filter((length) => length > 4))));
  const put = (at: number, type: number, value: number): void =>
    type === LONG ? view.setUint32(at, value, littleEndian) : view.setUint16(at, value, littleEndian);

  let stripsEnd = view.byteLength;
  const offsets = (directory.get(TAG.stripBytes) ?? []).map((bytes) => (stripsEnd += bytes) - bytes);
  put(0, SHORT, littleEndian ? 0x4949 : 0x4d4d);
  put(2, SHORT, 42);
  put(4, LONG, 8);
  put(8, SHORT, fields.length);
  fields.forEach(([tag, stored], i) => {
    const values = tag === TAG.stripOffsets ? offsets : stored;
    const type = typeOf(stored, tag);
    const field = 10 + 12 * i;
    put(field, SHORT, tag);
    put(field + 2, SHORT, type);
    put(field + 4, LONG, values.length);
    const start = lengths[i] > 4 ? free : field + 8;
    if (lengths[i] > 4) {
      put(field + 8, LONG, free);
      free += lengths[i];
    }
    values.forEach((value, j) => put(start + j * (type === LONG ? 4 : 2), type, value));
  });
  return new Uint8Array(view.buffer);
}

/** The page whose strips lie `shift` bytes after those of a directory; `undefined` unless all are in the file. */
function pageOf(file: File, directory: Directory, header: Uint8Array, shift = 0): ReelPicture | undefined {
  const offsets = directory.get(TAG.stripOffsets) ?? [];
  const sizes = directory.get(TAG.stripBytes) ?? [];
  const runs: { start: number; size: number }[] = [];
  offsets.forEach((offset, i) => {
    const last = runs.at(-1);
    if (last && last.start + last.size === offset + shift) last.size += sizes[i];
    else runs.push({ start: offset + shift, size: sizes[i] });
  });
  const sound = offsets.length === sizes.length && sum(sizes) > 0 && sum(sizes) <= file.size;
  if (!sound || runs.some(({ start, size }) => start + size > file.size)) return undefined;
  const strips = runs.map(({ start, size }): ReelPicture => ({
    size,
    read: (at, length) => file.read(start + at, length),
  }));
  return joinPictures([inMemory(header), ...strips]);
}

export async function tiffPages(file: File, step: (position: number) => Promise<void>): Promise<TiffPages> {
  const { littleEndian, directories: all, broken } = await readDirectories(file, step);
  // The lowest bit marks a thumbnail.
  const directories = all.filter((directory) => (valueOf(directory, TAG.subfileType) ?? 0) % 2 === 0);
  if (directories.length === 0) return { pages: [], statedRate: undefined, cutOff: true };
  const refuse = (what: string): PhysiolensError => new PhysiolensError('UNSUPPORTED_FORMAT', `${file.name} ${what}.`);
  const unreadable = directories.map(obstacle).find(Boolean);
  if (unreadable) throw refuse(`${unreadable}, which is not supported. Save it with 8 or 16 bits, as ImageJ does`);
  const { count, layers, statedRate } = readNotes(all[0]);
  if (layers > 1) {
    throw refuse(
      `has ${layers} pages for each moment, for its channels or depths. Save one of them as a stack of its own`,
    );
  }

  const [first] = directories;
  const firstHeader = pageHeader(first, littleEndian);
  // Beyond 4 GiB, ImageJ writes one directory and all pages end to end. It writes the other directories last.
  const endToEnd = count > directories.length && (valueOf(first, TAG.compression) ?? 1) === 1;
  const pageBytes = sum(first.get(TAG.stripBytes) ?? []);
  const wanted = endToEnd ? count : directories.length;
  const pages: ReelPicture[] = [];
  for (let i = 0; i < wanted; i++) {
    const page = endToEnd
      ? pageOf(file, first, firstHeader, i * pageBytes)
      : pageOf(file, directories[i], pageHeader(directories[i], littleEndian));
    if (!page) break;
    pages.push(page);
  }
  return { pages, statedRate, cutOff: pages.length < wanted || (broken && !endToEnd) };
}
