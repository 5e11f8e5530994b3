import { invalidInput } from '../../../runtime/errors.js';
import { finiteNumber, positiveInteger, wholeNumber, type Rules } from '../../../runtime/options.js';

/** A range of frames. Both ends are inclusive, a missing end is open, and the bounds that are given must all hold. */
export interface FrameSpan {
  /** The first frame's index, from 0. */
  fromFrame?: number;
  /** The last frame's index. */
  toFrame?: number;
  /** The start, in seconds since the first frame. */
  fromS?: number;
  /** The end, in seconds since the first frame. */
  toS?: number;
  /** Take every so many frames, from the first of the range. Default: 1. */
  step?: number;
}

export const spanRules: Rules<FrameSpan> = {
  fromFrame: wholeNumber,
  toFrame: wholeNumber,
  fromS: finiteNumber,
  toS: finiteNumber,
  step: positiveInteger,
};

export const SPAN_BOUNDS = ['fromFrame', 'toFrame', 'fromS', 'toS'] as const;

/** The first frame within a span, and the one after the last. `times` are the frames', and may run backward. */
export function framesWithin(times: Float64Array, span: FrameSpan): { start: number; stop: number } {
  const { fromFrame = 0, toFrame = Infinity, fromS = -Infinity, toS = Infinity } = span;
  if (fromFrame > toFrame) throw invalidInput(`fromFrame (${fromFrame}) is after toFrame (${toFrame}).`);
  if (fromS > toS) throw invalidInput(`fromS (${fromS}) is after toS (${toS}).`);

  // In whole nanoseconds, so that a frame at a bound is not lost to rounding.
  const inNs = (seconds: number): number => Math.round(seconds * 1e9);
  const elapsedNs = (time: number): number => inNs(Math.abs(time - times[0]));
  const first = times.findIndex((time) => elapsedNs(time) >= inNs(fromS));
  const last = times.findLastIndex((time) => elapsedNs(time) <= inNs(toS));
  const start = Math.max(fromFrame, first < 0 ? times.length : first);
  return { start, stop: Math.max(start, Math.min(toFrame, last) + 1) };
}
