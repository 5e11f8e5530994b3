import { median } from '../../numeric/statistics.js';
import { movingMean, samplesIn } from './series.js';

/** Samples `from` to `to`, both included. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
}

/** A finger enters or leaves in a few tenths of a second, and no refill is over that soon. */
const CORNER_SECONDS = 0.1;
/** A shorter calm is part of the movement around it. */
const SHORTEST_QUIET_SECONDS = 1;
/** How long a departing finger or its shadow may go on dimming after the last corner. */
const LONGEST_TAIL_SECONDS = 0.6;

/**
 * Cuts a trace where something enters or leaves the view, whether it is darker or brighter than the skin.
 *
 * Such a movement makes corners: places where the slope changes by much within 0.1 s, compared with the noise, with the
 * trace's sharpest corner and with the slope itself. An exponential's slope changes by only 0.1 s ÷ τ in that time.
 * `noise` is the scatter of the trace, averaged over that time.
 */
export function quietStretches(times: Float64Array, values: Float64Array): { stretches: Stretch[]; noise: number } {
  const n = values.length;
  const reach = samplesIn(CORNER_SECONDS, times);
  const blur = reach >> 1;
  const smooth = movingMean(values, blur);
  const bend = new Float64Array(n);
  let sharpest = 0;
  for (let i = reach; i < n - reach; i++) {
    bend[i] = Math.abs(smooth[i + reach] - 2 * smooth[i] + smooth[i - reach]);
    sharpest = Math.max(sharpest, bend[i]);
  }
  // 1.48 medians make a standard deviation, and a second difference has √6 times that of its terms.
  const bendNoise = 1.48 * median(bend);
  const noise = bendNoise / Math.sqrt(6);
  const least = Math.max(8 * bendNoise, 0.12 * sharpest);
  const isCorner = (i: number): boolean => bend[i] > 0.25 * Math.abs(smooth[i + reach] - smooth[i - reach]);

  /** The first sample after a corner from which the trace falls no faster than an exponential would. */
  const settled = (corner: number): number => {
    const last = Math.min(corner + samplesIn(LONGEST_TAIL_SECONDS, times), n - 1 - 2 * reach);
    const drop = (i: number): number => values[i] - values[i + reach];
    let i = Math.max(0, corner - reach - blur);
    for (let next = i; next < last; next++) {
      if (drop(next) > 1.6 * Math.max(drop(next + reach), 0) + 8 * noise && (next <= corner || next === i))
        i = next + 1;
    }
    return i;
  };

  const stretches: Stretch[] = [];
  let lastCorner: number | undefined;
  for (let i = reach; i <= n; i++) {
    if (i < n && !(bend[i] > least && isCorner(i))) continue;
    const to = i === n ? n - 1 : Math.max(0, i - reach);
    if (times[to] - times[lastCorner ?? 0] >= SHORTEST_QUIET_SECONDS) {
      stretches.push({ from: lastCorner === undefined ? 0 : settled(lastCorner), to });
    }
    lastCorner = i;
  }
  return { stretches, noise };
}
