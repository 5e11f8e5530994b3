// How well two lists of fixations agree.
import type { Events, Stream } from '../ts/table/index.js';
import { blankSpans, type Span } from '../ts/tracking/eye/series.js';

/** What agreement follows from. `paired` fixations share over half of the time that either covers. */
export type Counts = Record<'samples' | 'inOurs' | 'inTheirs' | 'alike' | 'ours' | 'theirs' | 'paired', number>;

const sharesOverHalf = ([start, end]: Span, [from, to]: Span): boolean =>
  Math.min(end, to) - Math.max(start, from) > (Math.max(end, to) - Math.min(start, from)) / 2;

export function compare(timesS: Float64Array, ours: readonly Span[], theirs: readonly Span[]): Counts {
  const [a, b] = [ours, theirs].map((spans) => {
    const outside = new Float64Array(timesS.length);
    blankSpans(timesS, outside, spans);
    return Array.from(outside, Number.isNaN);
  });
  return {
    samples: timesS.length,
    inOurs: a.filter(Boolean).length,
    inTheirs: b.filter(Boolean).length,
    alike: a.filter((flag, row) => flag === b[row]).length,
    ours: ours.length,
    theirs: theirs.length,
    paired: theirs.filter((one) => ours.some((other) => sharesOverHalf(one, other))).length,
  };
}

export function pooled(list: readonly Counts[]): Counts {
  const sum = { ...list[0] };
  for (const counts of list.slice(1)) for (const key of Object.keys(sum) as (keyof Counts)[]) sum[key] += counts[key];
  return sum;
}

/** Cohen's kappa over the samples, and F1 over the fixations. */
export function scores({ samples, inOurs, inTheirs, alike, ours, theirs, paired }: Counts): {
  kappa: number;
  f1: number;
} {
  const [p, q] = [inOurs / samples, inTheirs / samples];
  const chance = p * q + (1 - p) * (1 - q);
  return { kappa: (alike / samples - chance) / (1 - chance), f1: (2 * paired) / (ours + theirs) };
}

/** Events as spans on the clock of a stream's `times`. */
export function spansIn({ firstTimestamp = 0n }: Stream, { timestamps, endTimestamps }: Events): Span[] {
  const seconds = (at: bigint): number => Number(at - firstTimestamp) / 1e9;
  return Array.from(timestamps, (start, row) => [seconds(start), seconds(endTimestamps[row])]);
}
