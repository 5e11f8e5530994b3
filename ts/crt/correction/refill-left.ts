// Whether anything like a refill is left in a trace once the light is taken out.
import type { Press } from '../trace/presses.js';
import { countUpTo, indexOfMax, mean, movingMean, samplesIn } from '../trace/series.js';
import { seconds } from '../trace/wording.js';

/** Later than this after the release, changes are no longer the refill's. */
const REFILL_SECONDS = 8;
const FIRST_SECONDS = 0.3;
/** Compression alone moves the mean of a patch by up to about half of this many levels. */
export const LEAST_FALL = 0.8;
/** Skin is palest at the release, or soon after it where it springs back slowly. */
const LATEST_PEAK_SECONDS = 2;

/** The samples `[start, end)` that show a press's refill. */
function refillSpan(times: Float64Array, { releaseTime, endTime }: Press): { start: number; end: number } {
  const end = countUpTo(times, Math.min(endTime, releaseTime + REFILL_SECONDS));
  return { start: Math.min(times.findLastIndex((time) => time < releaseTime) + 1, end), end };
}

/** By how much a level falls from just after the release to the end of the refill. */
export function fallAfter(times: Float64Array, values: Float64Array, press: Press): number {
  const { start, end } = refillSpan(times, press);
  const own = values.subarray(start, end);
  const first = mean(own.subarray(0, samplesIn(FIRST_SECONDS, times)));
  return first - mean(own.subarray(Math.floor(0.75 * own.length))) || 0;
}

const levels = (fall: number): string => `${fall.toFixed(1)} levels`;

/** Why a press has no refill to measure, if it has none. `others` are the trace as corrected by other references. */
export function missingRefill(
  times: Float64Array,
  { values, raw, others }: { values: Float64Array; raw: Float64Array; others: readonly Float64Array[] },
  press: Press,
): string | undefined {
  const { start, end } = refillSpan(times, press);
  if (press.endTime - press.releaseTime < 1) {
    return `The recording ends too soon: the skin stays in view for only ${seconds(press.endTime - press.releaseTime)} after the release. Film for ten seconds, and keep still.`;
  }
  const [fall, rawFall] = [values, raw].map((each) => fallAfter(times, each, press));
  const scatter = Math.sqrt(mean(Float64Array.from(others, (other) => (fallAfter(times, other, press) - fall) ** 2)));
  if (fall < Math.max(LEAST_FALL, 2 * scatter)) {
    const shared =
      rawFall > fall + LEAST_FALL ? ` The other ${levels(rawFall - fall)} of its fall are shared by that skin.` : '';
    const why =
      fall < LEAST_FALL
        ? 'which is too weak to measure'
        : `while the parts of that skin differ by ${levels(scatter)} among themselves`;
    const change =
      fall < 0
        ? 'does not darken against the skin around it'
        : `darkens by only ${levels(fall)} against the skin around it, ${why}`;
    return `No refill is left once exposure and motion are taken out: the patch ${change}.${shared} Press harder and longer, in even light.`;
  }
  const smooth = movingMean(values.subarray(start, end), samplesIn(FIRST_SECONDS, times) >> 1);
  const peak = indexOfMax(smooth);
  const delay = times[start + peak] - press.releaseTime;
  if (delay < LATEST_PEAK_SECONDS || smooth[peak] - smooth[0] < fall / 4) return undefined;
  return `No refill is left once exposure and motion are taken out: the patch is palest ${seconds(delay)} after the release, and not at it.`;
}
