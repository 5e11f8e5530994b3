import type { Clip } from '../../media/video/clip.js';
import { statedCaptureRate } from '../../media/video/read/capture-rate.js';
import { ASSUMED_RATE_HZ } from '../../media/video/read/frame-times.js';
import { median } from '../../numeric/statistics.js';
import { invalidInput, type Warning } from '../../runtime/errors.js';

/** When a video's frames were taken. */
export interface Clock {
  /** In seconds. The first need not be 0. */
  readonly times: Float64Array;
  /** Where that is not the rate at which they play. */
  readonly fps?: number;
  readonly warnings: readonly Warning[];
}

/** Phones state the rate that they aimed at, and fall short of it in dim light. That is no slow motion. */
const LEAST_FACTOR = 1.5;
const SLOWEST_SLOW_MOTION = 45;

/** By the rate that the caller gives, else by the one that the file states, else by the frames' own times. */
export async function clockOf(clip: Clip, fps: number | undefined): Promise<Clock> {
  const { times } = clip;
  if (clip.timesAssumed) {
    if (fps === undefined)
      throw invalidInput(`${clip.name} does not say when its frames were taken. Give fps (--fps).`);
    // A picture that is missing from a numbered series leaves a gap.
    return { times: times.map((time) => (time * ASSUMED_RATE_HZ) / fps), fps, warnings: [] };
  }
  if (fps !== undefined) return { times: times.map((_, i) => i / fps), fps, warnings: [] };
  const file = clip.container === 'mov' ? clip.origin().files?.[0] : undefined;
  const stated = (file && (await statedCaptureRate(file.source))) ?? NaN;
  const played = 1 / median(times.subarray(1).map((time, i) => time - times[i]));
  const slowed = stated > LEAST_FACTOR * played && stated > SLOWEST_SLOW_MOTION;
  if (!slowed && !(LEAST_FACTOR * stated < played)) return { times, warnings: [] };
  const [taken, shown] = [stated, played].map((rate) => Number(rate.toFixed(2)));
  const message = `${clip.name} plays at ${shown} frames a second, but says that it was filmed at ${taken}. Times are by that rate. If it is wrong, give fps (--fps).`;
  return {
    times: times.map((time) => (time * played) / stated),
    fps: stated,
    warnings: [{ code: 'SLOW_MOTION', message }],
  };
}
