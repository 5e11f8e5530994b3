import type { Warning } from '../runtime/errors.js';
import { unbrokenRuns } from './interpolate-events.js';
import type { Resampler } from './resampler.js';
import { countBefore, NS_PER_MS } from './timestamps.js';

/** A gap is longer than a saccade, and than this many of the stream's mean intervals. */
const [LEAST_MS, LEAST_INTERVALS] = [75, 5];

/** Says where resampling made up values within a gap, which nothing in the result would show. */
export function bridgedGaps(from: BigInt64Array, to: BigInt64Array, { share }: Resampler): Warning[] {
  if (from.length < 2) return [];
  const meanNs = Number(from[from.length - 1] - from[0]) / (from.length - 1);
  let [count, longestMs] = [0, 0];
  for (const [row] of unbrokenRuns(from, Math.max(LEAST_MS * NS_PER_MS, LEAST_INTERVALS * meanNs))) {
    if (
      row === 0 ||
      !share.subarray(countBefore(to, from[row - 1]), countBefore(to, from[row])).some((part) => part > 0)
    )
      continue;
    count++;
    longestMs = Math.max(longestMs, Number(from[row] - from[row - 1]) / NS_PER_MS);
  }
  const message = `Values were interpolated within ${count} gaps of up to ${longestMs.toFixed(0)} ms. A lower maxGapMs leaves them missing.`;
  return count > 0 ? [{ code: 'GAPS_BRIDGED', message }] : [];
}
