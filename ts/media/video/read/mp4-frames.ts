// Lists the frames of an ordinary MP4 from its sample tables (ISO/IEC 14496-12), with the times that FFmpeg gives them.
// It is for pages that only show a video: a demuxing library would be a large part of all that they download.
import type { ByteSource } from '../../../io/source.js';
import type { Orientation } from '../../picture/orientation.js';
import { boxesIn, findBox, nameAt, readMovieBox } from './mp4-boxes.js';

export interface Mp4Frames {
  /** FFmpeg's name. */
  readonly codec: string;
  /** As stored. */
  readonly width: number;
  readonly height: number;
  readonly orientation: Orientation;
  /** In seconds, in the order of display. */
  readonly times: Float64Array;
  readonly keyframes: readonly number[];
}

/** In these codecs every sample is one frame. */
const CODECS: Partial<Record<string, string>> = { avc1: 'h264', avc3: 'h264', hvc1: 'hevc', hev1: 'hevc', vp09: 'vp9' };

/** Thrown for whatever only the codec module can list for certain. */
const unusual = (): RangeError => new RangeError('This is not an ordinary MP4.');

function box(parent: DataView, path: string): DataView {
  const found = findBox(parent, path);
  if (!found) throw unusual();
  return found;
}

/** In version 1 of a box, times have 64 bits. */
const isWide = (content: DataView): boolean => content.getUint8(0) === 1;

const ticksPerSecond = (header: DataView): number => header.getUint32(isWide(header) ? 20 : 12);

/** A table of runs, each a count and a value, as one value for each of `count` samples. */
function expandRuns(table: DataView, count: number): Float64Array {
  const values = new Float64Array(count);
  let filled = 0;
  for (let run = 0; run < table.getUint32(4); run++) {
    const length = table.getUint32(8 + 8 * run);
    values.fill(table.getInt32(12 + 8 * run), filled, filled + length);
    filled += length;
  }
  if (filled !== count) throw unusual();
  return values;
}

/** When each sample is shown, in the track's ticks and in stored order. */
function sampleTicks(tables: DataView): Float64Array {
  const sizes = box(tables, 'stsz');
  const count = sizes.getUint32(8);
  // Compressed samples each have their size listed, which also bounds the count by the size of the file.
  if (count === 0 || sizes.byteLength < 12 + 4 * count) throw unusual();
  const offsets = findBox(tables, 'ctts');
  const ticks = offsets ? expandRuns(offsets, count) : new Float64Array(count);
  let decodedAt = 0;
  expandRuns(box(tables, 'stts'), count).forEach((duration, sample) => {
    if (duration < 0) throw unusual();
    ticks[sample] += decodedAt;
    decodedAt += duration;
  });
  return ticks;
}

/** The stretch of a track that is played, in its ticks, and the pause before it. */
interface Edit {
  readonly start: number;
  readonly end: number;
  readonly delay: number;
}

/** `scale` turns the movie's ticks into the track's. */
function readEdit(list: DataView, scale: number): Edit {
  const field = isWide(list) ? 8 : 4;
  const numberAt = (at: number): number => (isWide(list) ? Number(list.getBigInt64(at)) : list.getInt32(at));
  const count = list.getUint32(4);
  let delay = 0;
  for (let entry = 0; entry < count; entry++) {
    const at = 8 + entry * (2 * field + 4);
    const duration = Math.round(numberAt(at) * scale);
    const start = numberAt(at + field);
    const atNormalSpeed = list.getUint32(at + 2 * field) === 0x10000;
    if (start === -1) delay += duration;
    else if (entry === count - 1 && atNormalSpeed && duration > 0) return { start, end: start + duration, delay };
    else break;
  }
  throw unusual();
}

/** Of the display matrix, only a turn by right angles. */
function readOrientation(header: DataView): Orientation {
  const matrixAt = isWide(header) ? 52 : 40;
  const [a, b, c, d] = [0, 4, 12, 16].map((at) => header.getInt32(matrixAt + at) / 0x10000);
  if (a !== d || b !== -c || a * b !== 0 || Math.abs(a + b) !== 1) throw unusual();
  return { transpose: a === 0, flipX: a < 0 || b > 0, flipY: a < 0 || b < 0 };
}

/** The samples that need no earlier one. Without a table, that is all of them. */
function keySamples(tables: DataView, count: number): Set<number> {
  const table = findBox(tables, 'stss');
  if (!table) return new Set(Array.from({ length: count }, (_, sample) => sample));
  const samples = new Set<number>();
  for (let i = 0; i < table.getUint32(4); i++) samples.add(table.getUint32(8 + 4 * i) - 1);
  return samples;
}

function framesOf(movie: DataView): Mp4Frames {
  const tracks = boxesIn(movie).filter(
    ({ name, content }) => name === 'trak' && nameAt(box(content, 'mdia/hdlr'), 8) === 'vide',
  );
  if (tracks.length !== 1 || findBox(movie, 'mvex')) throw unusual();
  const track = tracks[0].content;
  const tables = box(track, 'mdia/minf/stbl');
  const descriptions = boxesIn(box(tables, 'stsd'), 8);
  const codec = descriptions.length === 1 ? CODECS[descriptions[0].name] : undefined;
  const rate = ticksPerSecond(box(track, 'mdia/mdhd'));
  if (!codec || rate === 0) throw unusual();

  const ticks = sampleTicks(tables);
  const list = findBox(track, 'edts/elst');
  const edit = list && readEdit(list, rate / ticksPerSecond(box(movie, 'mvhd')));
  const shown = [...ticks.keys()]
    .filter((sample) => !edit || (ticks[sample] >= edit.start && ticks[sample] < edit.end))
    .sort((a, b) => ticks[a] - ticks[b]);
  const keys = keySamples(tables, ticks.length);
  // Frames that lack what they refer to are lost, and only decoding tells which those are.
  if (shown.length === 0 || !keys.has(0) || ticks[shown[0]] < ticks[0]) throw unusual();
  // FFmpeg shows an edit's first frame at the edit's start, even if that falls between two frames.
  const shift = edit ? edit.delay - ticks[shown[0]] : 0;
  return {
    codec,
    width: descriptions[0].content.getUint16(24),
    height: descriptions[0].content.getUint16(26),
    orientation: readOrientation(box(track, 'tkhd')),
    times: Float64Array.from(shown, (sample) => (ticks[sample] + shift) / rate),
    keyframes: [...shown.keys()].filter((index) => index === 0 || keys.has(shown[index])),
  };
}

/** `undefined` for any other file: one that is fragmented, cut off, edited in pieces, mirrored or in an older codec. */
export async function listMp4Frames(source: ByteSource): Promise<Mp4Frames | undefined> {
  try {
    const movie = await readMovieBox(source);
    return movie && framesOf(movie);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
