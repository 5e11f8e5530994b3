import { fitDecay } from '../../../numeric/curve-fit.js';
import { nanMean, standardDeviation } from '../../../numeric/statistics.js';
import { invalidInput } from '../../../runtime/errors.js';
import { numberWhere, positiveNumber, readOptions, type Rules } from '../../../runtime/options.js';
import { milliseconds, readTimes, readValues, rowsBefore } from '../series.js';
import { derivatives } from './derivatives.js';
import { reflexTrace, type ReflexTrace } from './reflex-trace.js';

export interface ReflexOptions {
  /** How far the baseline reaches back from the light's onset. Default: as far as there are samples. */
  baselineS?: number;
  /** The smallest pupil is sought up to this time. Default: to the last sample. */
  peakWithinS?: number;
  /** A smaller constriction, in percent of the baseline, is no response; nor is one within 3 SD of the baseline. Default: 2. */
  minConstrictionPercent?: number;
  /** A longer gap counts as unseen, even where it was filled in. Default: 50. */
  maxGapMs?: number;
}

export interface ReflexTraceOptions extends ReflexOptions {
  /** 1 for each value that was filled in, as `cleanPupilTrace` gives it. */
  interpolated?: ArrayLike<number>;
}

/**
 * Why measures are missing; the first reason that applies.
 *
 * - `complete`: none is missing.
 * - `no baseline`: there are fewer than two samples before the light.
 * - `no response`: the amplitude is within `minConstrictionPercent` of the baseline, or within 3 of its SD.
 * - `peak not seen`: the smallest diameter lies within 100 ms of a gap or the end, or the pupil hardly moved between it
 *   and a gap.
 * - `gap`: a gap hides some measure.
 * - `no onset`: the constriction did not begin after the light.
 * - `not recovered`: the epoch ends before 75% recovery.
 * - `no fit`: the fit did not converge, its rate is uncertain by over a quarter, or the samples span less than τ.
 */
export type ReflexStatus =
  'complete' | 'no baseline' | 'no response' | 'peak not seen' | 'gap' | 'no onset' | 'not recovered' | 'no fit';

/** Sizes are in the unit of the diameters, and speeds are positive, in that unit per second. What was not seen is `NaN`. */
export interface LightReflex {
  readonly status: ReflexStatus;
  /** The mean before the light. */
  readonly baseline: number;
  /** From the light to the greatest acceleration of the constriction (Bergamin and Kardon, 2003). */
  readonly latencyS: number;
  /** The baseline less the smallest diameter. */
  readonly amplitude: number;
  /** The amplitude in percent of the baseline. */
  readonly amplitudePercent: number;
  /** From the light to the smallest diameter. */
  readonly timeToPeakS: number;
  /** From the latency to the peak. */
  readonly meanConstrictionSpeed: number;
  readonly maxConstrictionSpeed: number;
  /** From the peak to 75% recovery. */
  readonly meanRedilationSpeed: number;
  /** Between the peak and 50% recovery. */
  readonly maxRedilationSpeed: number;
  /** From the peak until 75% of the amplitude is regained. */
  readonly recovery75S: number;
  /** Of `a·exp(−t/τ) + c`, fitted from the fastest redilation to the end. */
  readonly redilationTimeConstantS: number;
  /** The share of the samples that were not measured. */
  readonly missingShare: number;
}

export const reflexRules: Rules<ReflexOptions> = {
  baselineS: positiveNumber,
  peakWithinS: positiveNumber,
  minConstrictionPercent: numberWhere('a number from 0 to 100', (value) => value >= 0 && value <= 100),
  maxGapMs: milliseconds,
};

const DERIVATIVE_REACH_S = 0.025;
/** A minimum nearer than this to a gap or an end may only be the last that was seen of the way down. */
const PEAK_MARGIN_S = 0.1;
/** Less of the amplitude than this, regained, is no redilation. */
const LEAST_RECOVERY = 0.1;

const NOTHING = {
  baseline: NaN,
  latencyS: NaN,
  amplitude: NaN,
  amplitudePercent: NaN,
  timeToPeakS: NaN,
  meanConstrictionSpeed: NaN,
  maxConstrictionSpeed: NaN,
  meanRedilationSpeed: NaN,
  maxRedilationSpeed: NaN,
  recovery75S: NaN,
  redilationTimeConstantS: NaN,
};

/** The first row in `[from, to)` at which `sign` times the value is greatest, ignoring `NaN`; -1 where there is none. */
function extreme(values: Float64Array, from: number, to: number, sign: 1 | -1): number {
  let best = -1;
  for (let row = from; row < to; row++)
    if (sign * values[row] > (best < 0 ? -Infinity : sign * values[best])) best = row;
  return best;
}

const unbroken = (values: Float64Array, from: number, to: number): boolean => !values.subarray(from, to).includes(NaN);

/** Between a gap and the minimum, the pupil must be seen to fall by a quarter of the amplitude, or to begin its way back. */
function gapMayHidePeak(values: Float64Array, peak: number, amplitude: number): boolean {
  const [before, after] = [
    values.subarray(0, peak).findLastIndex(Number.isNaN),
    values.subarray(peak).findIndex(Number.isNaN),
  ];
  const height = (from: number, to: number): number =>
    (values[extreme(values, from, to, 1)] - values[peak]) / amplitude;
  return (
    (before >= 0 && height(before + 1, peak + 1) < 0.25) || (after >= 0 && height(peak, peak + after) < LEAST_RECOVERY)
  );
}

/** A fit counts where it converged, its rate is known to a quarter, and the samples span one time constant. */
async function timeConstant({ times, values }: ReflexTrace, from: number, baseline: number): Promise<number> {
  const seen = (_: number, i: number): boolean => !Number.isNaN(values[from + i]);
  const x = times
    .subarray(from)
    .filter(seen)
    .map((time) => time - times[from]);
  const y = values
    .subarray(from)
    .filter(seen)
    .map((value) => 1 - value / baseline);
  if (x.length < 6) return NaN;
  const { parameters, standardDeviations, stop } = await fitDecay(x, y, -1);
  const rate = -parameters[1];
  return stop === 'converged' && standardDeviations[1] < rate / 4 && rate * x[x.length - 1] >= 1 ? 1 / rate : NaN;
}

/** Measures the pupil's response to a light at time 0, from cleaned diameters that are not baseline-corrected. */
export async function lightReflex(
  timesS: ArrayLike<number>,
  diameters: ArrayLike<number>,
  options?: ReflexTraceOptions,
): Promise<LightReflex> {
  const given = readTimes(timesS);
  const checked = readOptions<ReflexTraceOptions>('eye.lightReflex', options, {
    ...reflexRules,
    interpolated: (value, name) => readValues(value, name, given.length),
  });
  const { baselineS = Infinity, peakWithinS = Infinity, minConstrictionPercent = 2, maxGapMs = 50 } = checked;
  const sizes = readValues(diameters, 'diameters', given.length);
  if (sizes.some((size) => size <= 0))
    throw invalidInput('A diameter is 0 or less. Clean the pupils first, and do not correct their baseline.');
  const trace = reflexTrace(given, sizes, checked.interpolated as Float64Array | undefined, maxGapMs / 1000);
  const { times, values, missingShare } = trace;

  const onset = rowsBefore(times, 0);
  const before = values.subarray(rowsBefore(times, -baselineS), onset);
  const [baseline, spread] = [nanMean(before), standardDeviation(before)];
  if (Number.isNaN(spread)) return { status: 'no baseline', ...NOTHING, missingShare };
  const only = (status: ReflexStatus): LightReflex => ({ status, ...NOTHING, baseline, missingShare });

  const limit = rowsBefore(times, peakWithinS);
  const peak = extreme(values, onset, limit, -1);
  if (peak < 0) return only('gap');
  const amplitude = baseline - values[peak];
  if (amplitude <= Math.max((baseline * minConstrictionPercent) / 100, 3 * spread))
    return only(unbroken(values, onset, limit) ? 'no response' : 'gap');
  const [near, far] = [rowsBefore(times, times[peak] - PEAK_MARGIN_S), rowsBefore(times, times[peak] + PEAK_MARGIN_S)];
  if (far === times.length || !unbroken(values, near, far) || extreme(values, peak, far, -1) !== peak)
    return only('peak not seen');
  if (gapMayHidePeak(values.subarray(onset, limit), peak - onset, amplitude)) return only('peak not seen');

  const { speed, acceleration } = derivatives(times, values, DERIVATIVE_REACH_S);
  const fastest = extreme(speed, onset, peak, -1);
  const fallSeen = unbroken(values, onset, peak);
  const start = unbroken(acceleration, onset, fastest + 1) ? extreme(acceleration, onset, fastest + 1, -1) : -1;
  const latencyS = start > onset && acceleration[start] < 0 ? times[start] : NaN;

  const regained = (share: number): number =>
    values.findIndex((value, row) => row > peak && value >= values[peak] + share * amplitude);
  const [half, most] = [regained(0.5), regained(0.75)];
  const overshoot = (values[most] - values[peak] - 0.75 * amplitude) / (values[most] - values[most - 1]);
  const recovery75S = times[most] - overshoot * (times[most] - times[most - 1]) - times[peak];
  const riseEnd = half < 0 ? times.length : half + 1;
  const steepest = regained(LEAST_RECOVERY) < 0 ? -1 : extreme(speed, peak, riseEnd, 1);

  const measures = {
    baseline,
    latencyS,
    amplitude,
    amplitudePercent: (100 * amplitude) / baseline,
    timeToPeakS: times[peak],
    meanConstrictionSpeed: (values[start] - values[peak]) / (times[peak] - latencyS),
    maxConstrictionSpeed: fallSeen ? -speed[fastest] : NaN,
    meanRedilationSpeed: (0.75 * amplitude) / recovery75S,
    maxRedilationSpeed: steepest >= 0 && unbroken(values, peak, riseEnd) ? speed[steepest] : NaN,
    recovery75S,
    redilationTimeConstantS: steepest < 0 ? NaN : await timeConstant(trace, steepest, baseline),
  };
  const reasons: [boolean, ReflexStatus][] = [
    [!Object.values(measures).some(Number.isNaN), 'complete'],
    [!unbroken(values, rowsBefore(times, -DERIVATIVE_REACH_S), most < 0 ? times.length : most), 'gap'],
    [Number.isNaN(latencyS), 'no onset'],
    [most < 0, 'not recovered'],
  ];
  return { status: reasons.find(([applies]) => applies)?.[1] ?? 'no fit', ...measures, missingShare };
}
