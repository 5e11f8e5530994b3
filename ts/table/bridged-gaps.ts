import type { Warning } from '../runtime/errors.js';
import { unbrokenRuns } from './interpolate-events.js';
import type { Resampler } from './resampler.js';
import { countBefore, NS_PER_MS } from './timestamps.js';

/** A gap is longer than a saccade, and than this many of the stream's mean intervals. */
const [LEAST_MS, LEAST_INTERVALS] = [75, 5];

/** The length in milliseconds of each gap within which resampling made up values. */
export function bridgedGapsMs(from: BigInt64Array, to: BigInt64Array, { share, widestNs }: Resampler): number[] {
  if (from.length < 2) return [];
  const meanNs = Number(from[from.length - 1] - from[0]) / (from.length - 1);
  const leastGapNs = Math.max(LEAST_MS * NS_PER_MS, LEAST_INTERVALS * meanNs);
  if (widestNs < leastGapNs) return [];
  const bridged = (row: number): boolean =>
    row > 0 && share.subarray(countBefore(to, from[row - 1]), countBefore(to, from[row])).some((part) => part > 0);
  return [...unbrokenRuns(from, leastGapNs)]
    .filter(([row]) => bridged(row))
    .map(([row]) => Number(from[row] - from[row - 1]) / NS_PER_MS);
}

/** Nothing else in a result shows that its values were made up. */
export function bridgedGapWarnings(gapsMs: readonly number[]): Warning[] {
  if (gapsMs.length === 0) return [];
  const longestMs = gapsMs.reduce((a, b) => Math.max(a, b));
  const message = `Values were interpolated within ${gapsMs.length} gaps of up to ${longestMs.toFixed(0)} ms. A lower maxGapMs leaves them missing.`;
  return [{ code: 'GAPS_BRIDGED', message }];
}
