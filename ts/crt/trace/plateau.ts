import { indexOfMax, movingMean, samplesIn } from './series.js';

/** A curve that stays near its peak for longer is still being pressed, as under a glass slide. */
export const LONGEST_PEAK_SECONDS = 1;
const SPAN_SECONDS = 0.7;
/** A plateau may sag by this share of the whole fall, at this share of the refill's first slope. */
const MOST_SAG = 0.4;
const MOST_SLOPE = 0.25;

/**
 * The sample of `[from, to]` at which a blanched plateau, level or sagging, turns into the refill: where the slope
 * steepens most. It is `undefined` where the curve falls from its peak, or has been high for under `shortest` seconds.
 */
export function plateauEnd(
  times: Float64Array,
  values: Float64Array,
  from: number,
  to: number,
  shortest = LONGEST_PEAK_SECONDS,
): number | undefined {
  const span = samplesIn(SPAN_SECONDS, times);
  const smooth = movingMean(values.subarray(from, to + 1), span >> 3);
  const wide = movingMean(smooth, span >> 1);
  const half = Math.ceil(span / 2);
  if (smooth.length <= 3 * span) return undefined;
  let knee = span;
  for (let i = span, sharpest = -Infinity; i < smooth.length - span; i++) {
    const bend = smooth[i] - wide[i + half] - Math.abs(wide[i - half] - smooth[i]);
    if (bend > sharpest) [knee, sharpest] = [i, bend];
  }
  const [before, after] = [wide[knee - half] - smooth[knee], smooth[knee] - wide[knee + half]];
  const [peak, rest] = [wide[indexOfMax(wide)], wide[wide.length - 1]];
  const high = peak - MOST_SAG * (peak - rest);
  const heldFor = times[from + knee] - times[from + smooth.findIndex((level) => level >= high)];
  const isPlateau = smooth[knee] >= high && heldFor > shortest && Math.abs(before) < MOST_SLOPE * after;
  // Noise makes small bends anywhere, so the fall must keep its pace.
  const keepsFalling = smooth[knee] - wide[knee + span] > 0.12 * (peak - rest);
  return isPlateau && keepsFalling ? from + knee : undefined;
}
