import { frameCountOf, type FrameRange } from './job.js';

/** Shorter runs would spend their time starting up. */
const MIN_FRAMES = 24;

/**
 * Cuts a range at keyframes into runs that can be decoded apart. The cuts depend on the video alone, never on the
 * number of workers, so neither do the results.
 */
export function splitAtKeyframes(
  { start, stop, step }: FrameRange,
  keyframes: readonly number[],
  minFrames = MIN_FRAMES,
): FrameRange[] {
  const runs: FrameRange[] = [];
  let from = start;
  for (const keyframe of keyframes) {
    if (keyframe - from < minFrames || keyframe >= stop) continue;
    runs.push({ start: from, stop: keyframe, step });
    from = start + Math.ceil((keyframe - start) / step) * step;
  }
  return [...runs, { start: from, stop, step }].filter((run) => frameCountOf(run) > 0);
}
