import type { Clip } from '../../../media/video/clip.js';
import type { FrameRange } from '../../../media/video/pool/index.js';
import { spanRules, type FrameSpan } from '../../../media/video/slice/span.js';
import { invalidInput } from '../../../runtime/errors.js';
import type { Rules } from '../../../runtime/options.js';
import type { Stream } from '../../../table/stream.js';
import { cropRows } from '../../../table/time-index.js';
import { NS_PER_S, timestamp, toNanoseconds } from '../../../table/timestamps.js';
import { FRAME_INDEX } from './columns.js';

/** Which frames to work on. Both ends are inclusive, a missing end is open, and the bounds that are given must all hold. */
export interface FrameWindow extends FrameSpan {
  /** The start, as a timestamp. */
  fromNs?: bigint;
  /** The end, as a timestamp. */
  toNs?: bigint;
}

export const windowRules: Rules<FrameWindow> = {
  ...spanRules,
  fromNs: timestamp,
  toNs: timestamp,
};

/** A recording's video has timestamps on the recording's clock. Any other's are its own times, in nanoseconds. */
export function timestampsOf(clip: Clip & { timestamps?: BigInt64Array }): BigInt64Array {
  return clip.timestamps ?? BigInt64Array.from(clip.times, (time) => toNanoseconds(time, NS_PER_S));
}

/** Far less than a frame, and more than a timestamp loses by passing through a double. */
export const SAME_TIME_NS = 1e6;

/** Refuses a table whose rows are not frames of the video that has these timestamps. */
export function checkSameVideo(table: Stream, timestamps: BigInt64Array): void {
  const frames = table.numbers(FRAME_INDEX);
  const row = frames.findIndex(
    (frame, i) => !(frame in timestamps) || Math.abs(Number(timestamps[frame] - table.timestamps[i])) > SAME_TIME_NS,
  );
  if (row < 0) return;
  throw invalidInput(
    `Row ${row} of the table is for frame ${frames[row]} at ${table.timestamps[row]} ns, and the video has no such frame. ` +
      `Give the video that the table was made from.`,
  );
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
