import { PhysiolensError } from '../../../runtime/errors.js';
import { AXES, indexIn, partOf, type Axis, type Range, type Ranges } from './selection.js';

export const byteCount = (ranges: Ranges): number => AXES.reduce((product, axis) => product * ranges[axis].count, 1);

/** The bytes at one index of an axis. */
export const blockBytes = (ranges: Ranges, along: Axis): number =>
  byteCount({ ...ranges, [along]: { first: 0, step: 1, count: 1 } });

/** How many blocks fit in a budget. */
export function blocksWithin(maxBytes: number, ranges: Ranges, along: Axis): number {
  const bytes = blockBytes(ranges, along);
  if (bytes <= maxBytes) return Math.min(Math.floor(maxBytes / bytes), Number.MAX_SAFE_INTEGER);
  const message = `One ${along === 'time' ? 'frame' : 'timestack'} of this view has ${bytes} bytes, and the memory budget is ${maxBytes}. Raise the budget, or take a smaller slice.`;
  throw new PhysiolensError('LIMIT_EXCEEDED', message);
}

/** Cuts a range into as few parts as `most` allows, of nearly equal size, so that no more is held than need be. */
export function evenParts(range: Range, most: number): Range[] {
  const parts = Math.ceil(range.count / most);
  const size = Math.ceil(range.count / parts);
  return Array.from({ length: parts }, (_, part) => partOf(range, part * size, size));
}

/**
 * Cuts frames into the batches to decode together. Going forward, each frame is its own. Going backward, every step
 * would decode from a keyframe again, so the frames that share one are taken at once, up to `most` of them.
 */
export function* timeBatches(time: Range, keyframes: readonly number[], most: number): Generator<Range> {
  for (let position = 0; position < time.count;) {
    const index = indexIn(time, position);
    const keyframe = time.step > 0 ? index : (keyframes.findLast((key) => key <= index) ?? 0);
    const batch = partOf(time, position, Math.min(most, Math.floor((index - keyframe) / Math.abs(time.step)) + 1));
    yield batch;
    position += batch.count;
  }
}
