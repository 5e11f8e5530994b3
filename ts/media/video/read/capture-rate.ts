// Android keeps slow motion at the rate at which it plays, and states the true rate in the MP4's metadata.
import type { ByteSource } from '../../../io/source.js';

const KEY = 'com.android.capture.fps';
/** More boxes side by side than any file has before its index; and more metadata than a phone writes. */
const MOST_BOXES = 1000;
const MOST_BYTES = 2 ** 20;
/** The types of an item's data, in QuickTime's list of well-known types. */
const [TEXT, FLOAT32, FLOAT64] = [1, 23, 24];

/** The contents of a box lie from `start` up to `end`. */
interface Box {
  readonly type: string;
  readonly start: number;
  readonly end: number;
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

async function* boxesIn(source: ByteSource, { start, end }: Omit<Box, 'type'>): AsyncGenerator<Box, void> {
  for (let at = start, count = 0; at + 8 <= end && count < MOST_BOXES; count++) {
    const head = await source.read(at, 16);
    if (head.length < 8) return;
    const short = viewOf(head).getUint32(0);
    const isLong = short === 1 && head.length === 16;
    const size = isLong ? Number(viewOf(head).getBigUint64(8)) : short || end - at;
    const headSize = isLong ? 16 : 8;
    if (size < headSize || at + size > end) return;
    yield { type: String.fromCharCode(...head.subarray(4, 8)), start: at + headSize, end: at + size };
    at += size;
  }
}

async function boxAt(source: ByteSource, path: readonly string[], within: Omit<Box, 'type'>): Promise<Box | undefined> {
  for await (const box of boxesIn(source, within)) {
    if (box.type === path[0]) return path.length === 1 ? box : boxAt(source, path.slice(1), box);
  }
  return undefined;
}

const contentsOf = (source: ByteSource, { start, end }: Box): Promise<Uint8Array> =>
  source.read(start, Math.min(end - start, MOST_BYTES));

function numberIn(data: Uint8Array): number {
  const type = data.length > 8 ? viewOf(data).getUint32(0) : 0;
  if (type === FLOAT32 && data.length === 12) return viewOf(data).getFloat32(8);
  if (type === FLOAT64 && data.length === 16) return viewOf(data).getFloat64(8);
  return type === TEXT ? Number(textOf(data.subarray(8))) : NaN;
}

async function rateIn(source: ByteSource, meta: Box): Promise<number> {
  // ISO's box begins with a version of 0, and QuickTime's with its first child.
  const versioned = (await source.read(meta.start, 4)).every((byte) => byte === 0);
  const children = { start: meta.start + (versioned ? 4 : 0), end: meta.end };
  const keys = await boxAt(source, ['keys'], children);
  if (!keys) return NaN;
  let place = 0;
  for await (const key of boxesIn(source, { start: keys.start + 8, end: keys.end })) {
    place++;
    if (textOf(await contentsOf(source, key)) !== KEY) continue;
    // An item's type is its key's place in the list.
    const data = await boxAt(source, ['ilst', String.fromCharCode(0, 0, place >> 8, place & 255), 'data'], children);
    return data ? numberIn(await contentsOf(source, data)) : NaN;
  }
  return NaN;
}

/** The frames a second at which an MP4 or MOV file says that it was filmed, if it does. */
export async function statedCaptureRate(source: ByteSource): Promise<number | undefined> {
  const movie = await boxAt(source, ['moov'], { start: 0, end: source.size });
  for (const path of [['meta'], ['udta', 'meta']]) {
    const meta = movie && (await boxAt(source, path, movie));
    const rate = meta ? await rateIn(source, meta) : NaN;
    if (rate > 0 && rate < Infinity) return rate;
  }
  return undefined;
}
