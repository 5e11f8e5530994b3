import type { Clip } from '../../../media/video/clip.js';
import type { FrameRange } from '../../../media/video/pool/index.js';
import { invalidInput } from '../../../runtime/errors.js';
import { finiteNumber, positiveInteger, wholeNumber, type Rules } from '../../../runtime/options.js';
import { cropRows } from '../../../table/time-index.js';
import { NS_PER_S, timestamp, toNanoseconds } from '../../../table/timestamps.js';

/** Which frames to work on. Both ends are inclusive, a missing end is open, and the bounds that are given must all hold. */
export interface FrameWindow {
  /** Take every so many frames, from the first of the window. Default: 1. */
  step?: number;
  /** The first frame's index, from 0. */
  fromFrame?: number;
  /** The last frame's index. */
  toFrame?: number;
  /** The start, in seconds since the video's first frame. */
  fromS?: number;
  /** The end, in seconds since the video's first frame. */
  toS?: number;
  /** The start, as a timestamp. */
  fromNs?: bigint;
  /** The end, as a timestamp. */
  toNs?: bigint;
}

export const windowRules: Rules<FrameWindow> = {
  step: positiveInteger,
  fromFrame: wholeNumber,
  toFrame: wholeNumber,
  fromS: finiteNumber,
  toS: finiteNumber,
  fromNs: timestamp,
  toNs: timestamp,
};

/** A recording's video has timestamps on the recording's clock. Any other's are its own times, in nanoseconds. */
export function timestampsOf(clip: Clip & { timestamps?: BigInt64Array }): BigInt64Array {
  return clip.timestamps ?? BigInt64Array.from(clip.times, (time) => toNanoseconds(time, NS_PER_S));
}

export function frameRange(clip: Clip, timestamps: BigInt64Array, window: FrameWindow): FrameRange {
  const { step = 1, fromFrame = 0, toFrame, fromS, toS, fromNs, toNs } = window;
  if (fromFrame > (toFrame ?? Infinity))
    throw invalidInput(`fromFrame (${fromFrame}) is after toFrame (${String(toFrame)}).`);
  const [start, stop] = cropRows(timestamps, { fromRow: fromFrame, toRow: toFrame, fromS, toS, fromNs, toNs });
  if (start < Math.min(stop, clip.frameCount)) return { start, stop: Math.min(stop, clip.frameCount), step };
  throw invalidInput(
    `No frame of ${clip.name} lies in the window. It has ${clip.frameCount} frames in ${clip.duration.toFixed(2)} s, ` +
      `from ${String(timestamps[0])} to ${String(timestamps.at(-1))} ns.`,
  );
}
