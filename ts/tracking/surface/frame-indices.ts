import { Clip } from '../../media/video/clip.js';
import { describeValue, invalidInput } from '../../runtime/errors.js';
import { nearestRow, timestampArray } from '../../table/timestamps.js';
import { timestampsOf } from './inputs/frame-window.js';

export function clipArgument(video: unknown, owner: string): Clip {
  if (video instanceof Clip) return video;
  throw invalidInput(
    `${owner} needs an open video, such as "await recording.sceneVideo()", not ${describeValue(video)}.`,
  );
}

/** The index of the frame nearest to each timestamp; -1 for one before the first frame or after the last. */
export function frameIndices(video: Clip, timestampsNs: ArrayLike<bigint>): Int32Array {
  const frames = timestampsOf(clipArgument(video, 'surface.frameIndices'));
  const [first, last] = [frames[0], frames[frames.length - 1]];
  return Int32Array.from(timestampArray(timestampsNs, 'timestampsNs'), (at) =>
    at < first || at > last ? -1 : nearestRow(frames, at),
  );
}
