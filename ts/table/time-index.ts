import { invalidInput } from '../runtime/errors.js';
import { finiteNumber, readOptions, wholeNumber, type Rules } from '../runtime/options.js';
import { countBefore, NS_PER_S, timestamp, toNanoseconds } from './timestamps.js';

/** What to keep. Both ends are inclusive, a missing end is open, and the bounds that are given must all hold. */
export interface CropRange {
  /** Timestamps. */
  fromNs?: bigint;
  toNs?: bigint;
  /** Seconds since the first row, as a stream's `times` count them. */
  fromS?: number;
  toS?: number;
  /** Rows, from 0. */
  fromRow?: number;
  toRow?: number;
}

/** Anything with timestamps in rising order: a stream, events or a video. */
export interface Timed {
  readonly timestamps: BigInt64Array;
}

const cropRules: Rules<CropRange> = {
  fromNs: timestamp,
  toNs: timestamp,
  fromS: finiteNumber,
  toS: finiteNumber,
  fromRow: wholeNumber,
  toRow: wholeNumber,
};

/** Checks a caller's range. */
export function cropBounds(range: CropRange): CropRange {
  const bounds = readOptions('crop', range, cropRules);
  if (Object.keys(bounds).length === 0) throw invalidInput(`crop needs a bound: ${Object.keys(cropRules).join(', ')}.`);
  for (const unit of ['Ns', 'S', 'Row'] as const) {
    const [from = -Infinity, to = Infinity] = [bounds[`from${unit}`], bounds[`to${unit}`]];
    if (from > to) throw invalidInput(`from${unit} (${String(from)}) is after to${unit} (${String(to)}).`);
  }
  return bounds;
}

/** The first row of rising timestamps within a range, and the row after the last. */
export function cropRows(timestamps: BigInt64Array, range: CropRange): [number, number] {
  const bounds = cropBounds(range);
  const absolute = (s?: number): bigint | undefined =>
    s === undefined ? undefined : (timestamps.at(0) ?? 0n) + toNanoseconds(s, NS_PER_S);
  let [start, end] = [bounds.fromRow ?? 0, (bounds.toRow ?? timestamps.length) + 1];
  for (const from of [bounds.fromNs, absolute(bounds.fromS)]) {
    if (from !== undefined) start = Math.max(start, countBefore(timestamps, from));
  }
  for (const to of [bounds.toNs, absolute(bounds.toS)]) {
    if (to !== undefined) end = Math.min(end, countBefore(timestamps, to + 1n));
  }
  return [start, Math.max(start, end)];
}
