import type { Drawing, Point } from '../../media/drawing/shapes.js';
import type { Size } from '../../media/picture/region.js';
import { describeValue, invalidInput } from '../../runtime/errors.js';
import { isRecord, numberWhere } from '../../runtime/options.js';

/** Moves pixels of the original frame to the picture that is drawn on. A point with no place there becomes `NaN`. */
export type Placement = (points: readonly Point[]) => readonly Point[];

/** What to draw on each frame of one video. */
export interface Overlay {
  /** The shapes for a frame. Whatever belongs to a place in the scene goes through `place`, if that is given. */
  at(index: number, place?: Placement): Drawing;
}

/** What an overlay needs to know of its video. A clip will do. */
export interface OverlaidVideo extends Size {
  readonly frameCount: number;
  /** When each frame was taken, in nanoseconds. A recording's videos have them. */
  readonly timestamps?: BigInt64Array;
}

export function videoArgument(video: OverlaidVideo): OverlaidVideo {
  if (isRecord(video) && [video.width, video.height, video.frameCount].every(Number.isSafeInteger)) return video;
  throw invalidInput(`video must be a clip, not ${describeValue(video)}.`);
}

/** An overlay that checks its index, and always has a placement. */
export function overlayOf({ frameCount }: OverlaidVideo, draw: (index: number, place: Placement) => Drawing): Overlay {
  const indexRule = numberWhere(
    `a frame's index, from 0 to ${frameCount - 1}`,
    (n) => Number.isInteger(n) && n >= 0 && n < frameCount,
  );
  return { at: (index, place = (points) => points) => draw(indexRule(index, 'index'), place) };
}
