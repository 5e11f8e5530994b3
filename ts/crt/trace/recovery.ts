import type { Press } from './presses.js';
import { countUpTo, indexOfMax, mean, movingMean, samplesIn } from './series.js';

/** The skin at rest is sought in these seconds before a press, as a hand may hover for a while. */
const [REST_FROM, REST_TO] = [3, 0.1];
const REST_SECONDS = 0.5;
const SMOOTHING_SECONDS = 0.2;
const SHARE_LEFT = 0.1;

/** The last of the calmest half seconds before a press. */
export function restBefore(
  times: Float64Array,
  values: Float64Array,
  pressTime: number,
): { time: number; level: number } {
  const from = countUpTo(times, pressTime - REST_FROM);
  const before = values.subarray(from, Math.max(countUpTo(times, pressTime - REST_TO), from + 1));
  const radius = Math.min(samplesIn(REST_SECONDS / 2, times), (before.length - 1) >> 1);
  const spans = Array.from({ length: before.length - 2 * radius }, (_, i) => before.subarray(i, i + 2 * radius + 1));
  const levels = spans.map(mean);
  const scatters = spans.map((span, i) => mean(span.map((value) => Math.abs(value - levels[i]))));
  const least = scatters.reduce((a, b) => Math.min(a, b));
  const calm = scatters.findLastIndex((scatter) => scatter <= 1.5 * least);
  return { time: times[from + calm + radius], level: levels[calm] };
}

/**
 * The seconds from the release until the level is 90% of the way back to that before the press, where it gets there.
 * `start` is the first sample of the refill, as a bright finger may still be in view at the release.
 */
export function recoveryTime(times: Float64Array, values: Float64Array, press: Press, start: number): number | null {
  const { pressTime, releaseTime, endTime } = press;
  if (pressTime === null) return null;
  const rest = restBefore(times, values, pressTime).level;
  const peak = indexOfMax(values, start, Math.max(countUpTo(times, releaseTime + 1), start + 1));
  const target = rest + SHARE_LEFT * (values[peak] - rest);
  const smooth = movingMean(values.subarray(peak, countUpTo(times, endTime)), samplesIn(SMOOTHING_SECONDS, times));
  const i = smooth.findIndex((level) => level <= target);
  if (i <= 0) return null;
  const part = (target - smooth[i]) / (smooth[i - 1] - smooth[i]);
  return times[peak + i] - part * (times[peak + i] - times[peak + i - 1]) - releaseTime;
}
