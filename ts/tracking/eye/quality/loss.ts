import { readOptions, type Rules } from '../../../runtime/options.js';
import { absentBefore, usualStep } from '../../../table/lost-samples.js';
import { blankSpans, milliseconds, readTimes, readValues, ROUNDING_S, spans, type Span } from '../series.js';

export interface GapOptions {
  /** Shorter losses count as loss, but not as gaps. Default: 75. */
  minGapMs?: number;
}

export interface LossOptions extends GapOptions {
  /** On the clock of the times. Their samples count as lost. */
  blinks?: readonly Span[];
}

/** From the first sample to the last. */
export interface DataLoss {
  /** The number of rows, valid or not. */
  readonly samples: number;
  /** With the last sample's own interval. */
  readonly durationS: number;
  /** The rate of the usual interval. */
  readonly rateHz: number;
  /** Valid samples per second. */
  readonly effectiveRateHz: number;
  /** The share of the samples due that are lost: the sum of the next three. */
  readonly lostShare: number;
  /** Lost since the device wrote no row. */
  readonly absentShare: number;
  /** Lost within blinks. */
  readonly blinkShare: number;
  /** Lost as rows without a valid value, outside blinks. */
  readonly invalidShare: number;
  /** Each from when the first lost sample was due to the next valid one. */
  readonly gaps: readonly Span[];
  /** `NaN` where there is no gap. */
  readonly longestGapS: number;
}

export const gapRules: Rules<GapOptions> = { minGapMs: milliseconds };

/** How much of a signal is lost, and how. A value of `NaN` is invalid. */
export function dataLoss(timesS: ArrayLike<number>, values: ArrayLike<number>, options?: LossOptions): DataLoss {
  const { minGapMs = 75, blinks = [] } = readOptions<LossOptions>('eye.dataLoss', options, {
    ...gapRules,
    blinks: spans,
  });
  const times = readTimes(timesS);
  const [signal, open] = [readValues(values, 'values', times.length), new Float64Array(times.length)];
  blankSpans(times, open, blinks);
  const step = usualStep(times);
  const gaps: Span[] = [];
  let [absent, blinking, invalid, lostSince] = [0, 0, 0, NaN];
  const close = (time: number): void => {
    if (time - lostSince >= minGapMs / 1000 - ROUNDING_S) gaps.push([lostSince, time]);
    lostSince = NaN;
  };
  times.forEach((time, row) => {
    const leftOut = absentBefore(times, row, step);
    const lost = Number.isNaN(open[row] + signal[row]);
    absent += leftOut;
    if (Number.isNaN(open[row])) blinking++;
    else if (lost) invalid++;
    if (Number.isNaN(lostSince) && (lost || leftOut > 0)) lostSince = leftOut > 0 ? times[row - 1] + step : time;
    if (!lost) close(time);
  });
  close(times[times.length - 1] + step);
  const [due, durationS] = [times.length + absent, times[times.length - 1] + step - times[0]];
  return {
    samples: times.length,
    durationS,
    rateHz: 1 / step,
    effectiveRateHz: (times.length - blinking - invalid) / durationS,
    lostShare: (absent + blinking + invalid) / due,
    absentShare: absent / due,
    blinkShare: blinking / due,
    invalidShare: invalid / due,
    gaps,
    longestGapS: gaps.reduce((longest, [start, end]) => (longest > end - start ? longest : end - start), NaN),
  };
}
