import type { Region, Roi } from '../../media/picture/region.js';
import type { Warning } from '../../runtime/errors.js';
import type { Press } from './presses.js';
import type { Trace } from './trace.js';

/** In pixels of the frames as displayed, which need not be whole. */
export type Box = readonly [x: number, y: number, width: number, height: number];

export const boxOf = ({ left, top, right, bottom }: Region): Box => [left, top, right - left, bottom - top];

/** How the skin was followed, in pixels of the frames as displayed. */
export interface Tracking {
  /** The centre of the ROI at each time of the trace. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly size: readonly [width: number, height: number];
  /** The unpressed skin that the light was read from, measured from the ROI's centre. */
  readonly reference: readonly Box[];
}

/** What a trace that was measured from frames says of them. */
export interface Provenance {
  /** The ROI as it was given or found. */
  readonly roi?: Roi;
  /** Where `intensities` are corrected for motion and light: the plain means of an ROI that stays in place. */
  readonly raw?: Trace['intensities'];
  /** Where `intensities` are corrected. */
  readonly tracking?: Tracking;
  /** The frames a second at which the video was filmed, where that is not the rate at which it plays. */
  readonly fps?: number;
}

/** A press, with the size of the fall after it. */
export interface FoundPress {
  readonly press: Press;
  readonly fall: number;
  /** From when the skin is clear of the hand and its shadow, where that is later than the release. */
  readonly clearTime?: number;
}

/** The samples `[start, end)` that decide a result, with their level and its range on the scale 0 to 255. */
export interface JudgedSpan {
  readonly start: number;
  readonly end: number;
  readonly level: number;
  readonly range: number;
  /** The fitted time constant, where there is one. */
  readonly tau?: number;
}

/** A trace of finite numbers, with what is known of where it came from. */
export interface Recording extends Trace, Provenance {
  /** From reading it. */
  readonly warnings: readonly Warning[];
  /** Those that were seen in the frames. Without them, the trace is searched. */
  readonly presses?: readonly FoundPress[];
  /** What the frames showed beside the trace. */
  sceneFaults?(span: JudgedSpan): Warning[];
}

/** The members of a provenance that are set. */
export function provenanceOf({ roi, raw, tracking, fps }: Provenance): Provenance {
  return { ...(roi && { roi }), ...(raw && { raw }), ...(tracking && { tracking }), ...(fps && { fps }) };
}

/** The time of the first sample or frame. The trace of an automatic ROI may begin later than its video. */
export const originOf = ({ times, roi }: Recording): number => (roi ? 0 : times[0]);
