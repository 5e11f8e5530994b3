// A camera's files and the times of their frames, before any video is opened.
import type { FileLocation } from '../../../io/tree/index.js';
import type { Warning } from '../../../runtime/errors.js';
import { CLOCK, INTERPOLATED, stackRows, TIMESTAMP, type Column } from '../../../table/columns.js';
import { Stream } from '../../../table/index.js';
import { partnerOf, requireOneRecording, stackParts, timeParts } from '../../../table/parts.js';
import { checkFrames, type FrameTimes } from '../clock/frames.js';
import type { Timing } from '../clock/timing.js';

export const FRAME_INDEX = 'frame index';

/** Video files whose frames, one file after another, go with one list of timestamps. */
export interface VideoPart extends FrameTimes {
  readonly files: readonly FileLocation[];
  /** Where the timestamps are of some of the frames only: the first of those, and how many timestamps there were in all. */
  readonly stretch?: { readonly from: number; readonly of: number };
}

/** One camera's files in a recording. */
export interface VideoFiles {
  /** For messages. */
  readonly name: string;
  readonly parts: readonly VideoPart[];
  /** Whether there should be exactly one timestamp for each frame. A device may have more. */
  readonly exact: boolean;
  readonly warnings: readonly Warning[];
  /** Why the video cannot be opened, though its timestamps can be used. */
  readonly problem?: string;
}

export function joinTimestamps(parts: readonly { readonly timestamps: BigInt64Array }[]): BigInt64Array {
  const joined = new BigInt64Array(parts.reduce((sum, part) => sum + part.timestamps.length, 0));
  parts.reduce((offset, { timestamps }) => (joined.set(timestamps, offset), offset + timestamps.length), 0);
  return joined;
}

export const sliceFrames = ({ timestamps, clocks, estimated }: FrameTimes, from: number, to: number): FrameTimes => ({
  timestamps: timestamps.slice(from, to),
  ...(clocks && { clocks: clocks.slice(from, to) }),
  ...(estimated && { estimated: estimated.slice(from, to) }),
});

/** The files as a reader found them, with their timestamps checked and mended. */
export function withCheckedFrames(video: VideoFiles, timing: Timing): VideoFiles {
  const checked = checkFrames(joinTimestamps(video.parts), video.name, timing);
  let end = 0;
  const parts = video.parts.map(({ files, timestamps }) => {
    end += timestamps.length;
    return { files, ...sliceFrames(checked, end - timestamps.length, end) };
  });
  return { ...video, parts, warnings: [...video.warnings, ...checked.warnings] };
}

/** A row for each frame. `interpolated` marks the estimated times, where there are any. */
export function frameStream(parts: readonly FrameTimes[], warnings: readonly Warning[]): Stream {
  const timestamps = joinTimestamps(parts);
  const marks = parts.map(({ clocks, estimated }) => {
    const columns = new Map<string, Column>();
    if (clocks) columns.set(CLOCK, clocks);
    if (estimated) columns.set(INTERPOLATED, estimated);
    return columns;
  });
  const indices = new Float64Array(timestamps.length).map((_, index) => index);
  return new Stream([[TIMESTAMP, timestamps], [FRAME_INDEX, indices], ...stackRows(marks)], { warnings, copy: false });
}

/** Gaze averaged around each frame, from the gaze on that frame's clock. */
export function gazeAtFrames(gaze: Stream, frames: Stream, windowMs: number | undefined): Stream {
  const { columns, options } = stackParts(timeParts(frames), (part) => {
    const own = partnerOf(part, gaze);
    requireOneRecording(own, 'syncGazeToVideo');
    return own
      .windowAverage(part.table.timestamps, { windowMs })
      .withColumns({ [FRAME_INDEX]: part.table.column(FRAME_INDEX) }, { warnings: frames.warnings, copy: false });
  });
  return new Stream(columns, { ...options, camera: gaze.camera });
}
