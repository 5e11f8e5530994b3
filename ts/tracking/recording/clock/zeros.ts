import { medianInterval, NS_PER_S } from '../../../table/timestamps.js';

/** A stream that begins at zero has its next sample within this time, or within this many of its usual intervals. */
const REACH_S = 60;
const REACH_INTERVALS = 1000;

/** The rows whose time is zero because none was written, and not because the clock began at zero or passed it. */
export function zeroRows(timestamps: BigInt64Array, zero = 0n): number[] {
  const rows: number[] = [];
  let start = timestamps.indexOf(zero);
  const reachNs = start < 0 ? 0 : Math.max(REACH_S * NS_PER_S, REACH_INTERVALS * medianInterval(timestamps) || 0);
  while (start >= 0) {
    let end = start;
    while (timestamps[end] === zero) end++;
    const before = start > 0 ? Number(timestamps[start - 1] - zero) : NaN;
    const after = end < timestamps.length ? Number(timestamps[end] - zero) : NaN;
    const passes = before < 0 && before > -reachNs;
    const begins = after > 0 && after < (start > 0 ? Math.min(before, NS_PER_S) : reachNs);
    const alone = end - start === timestamps.length;
    if (!passes && !begins && !alone) for (let row = start; row < end; row++) rows.push(row);
    start = timestamps.indexOf(zero, end);
  }
  return rows;
}
