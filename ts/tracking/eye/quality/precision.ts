import { median, nanMean } from '../../../numeric/statistics.js';
import { numberWhere, positiveNumber, readOptions, type Rules } from '../../../runtime/options.js';
import { absentBefore, usualStep } from '../../../table/lost-samples.js';
import { readDirections, separation, widthAt, type Directions, type GazeDegrees } from '../directions.js';
import { blankSpans, readTimes, spans, type Span } from '../series.js';

export interface BceaOptions {
  /** The share of a normal scatter that the ellipse holds. Default: 0.68. */
  probability?: number;
}

export interface PrecisionWindowOptions extends BceaOptions {
  /** The length of the windows over which the median is taken, at least 3 samples. Default: 200. */
  windowMs?: number;
}

export interface PrecisionOptions extends PrecisionWindowOptions {
  /** On the clock of the times. Windows that touch one are left out. */
  blinks?: readonly Span[];
}

/** Medians over windows; `NaN` where no window counts. */
export interface Precision {
  /** The root mean square step between successive samples. */
  readonly rmsS2sDeg: number;
  /** The bivariate contour ellipse area, in square degrees. */
  readonly bceaDeg2: number;
  /** How many windows had enough samples to count. */
  readonly windows: number;
}

const probabilityRule = numberWhere('a number between 0 and 1', (share) => share > 0 && share < 1);
export const precisionRules: Rules<PrecisionWindowOptions> = { probability: probabilityRule, windowMs: positiveNumber };

/** Of a window's samples, this share must be there. */
const LEAST_PRESENT = 0.8;

function rootMeanStep({ x, y, spherical }: Directions): number {
  return Math.sqrt(nanMean(x.map((_, i) => separation(spherical, x[i - 1], y[i - 1], x[i], y[i]) ** 2)));
}

function ellipseArea({ x, y, spherical }: Directions, probability = 0.68): number {
  const [xs, ys] = [x, y].map((values) => values.filter((_, i) => !Number.isNaN(x[i])));
  if (xs.length < 3) return NaN;
  const [meanX, meanY] = [nanMean(xs), nanMean(ys)];
  let [xx, yy, xy] = [0, 0, 0];
  for (let i = 0; i < xs.length; i++) {
    xx += (xs[i] - meanX) ** 2;
    yy += (ys[i] - meanY) ** 2;
    xy += (xs[i] - meanX) * (ys[i] - meanY);
  }
  const spread = (widthAt(spherical, meanY) * Math.sqrt(Math.max(xx * yy - xy * xy, 0))) / (xs.length - 1);
  return -2 * Math.PI * Math.log(1 - probability) * spread;
}

/** The root mean square of the degrees between successive samples. No step is taken across a missing one. */
export function rmsS2s(gaze: GazeDegrees): number {
  return rootMeanStep(readDirections(gaze));
}

/** The bivariate contour ellipse area, in square degrees: `2π·k·σx·σy·√(1 − ρ²)` with `k = −ln(1 − probability)`. */
export function bcea(gaze: GazeDegrees, options?: BceaOptions): number {
  return ellipseArea(
    readDirections(gaze),
    readOptions('eye.bcea', options, { probability: probabilityRule }).probability,
  );
}

/** RMS-S2S and BCEA of free viewing: their medians over short windows, most of which hold no saccade. */
export function gazePrecision(timesS: ArrayLike<number>, gaze: GazeDegrees, options?: PrecisionOptions): Precision {
  const rules: Rules<PrecisionOptions> = { ...precisionRules, blinks: spans };
  const { windowMs = 200, probability, blinks = [] } = readOptions('eye.gazePrecision', options, rules);
  const times = readTimes(timesS);
  const { x, y, spherical } = readDirections(gaze, times.length);
  const open = new Float64Array(times.length);
  blankSpans(times, open, blinks);
  const step = usualStep(times);
  const size = Math.max(Math.round(windowMs / 1000 / step), 3);
  // Samples on either side of rows that were left out are not successive.
  const stepping = x.map((value, row) => (absentBefore(times, row, step) > 0 ? NaN : value));
  const [steps, areas]: number[][] = [[], []];
  for (let first = 0; first + size <= times.length; first += Math.ceil(size / 4)) {
    const part = (values: Float64Array): Float64Array => values.subarray(first, first + size);
    const due = Math.max((times[first + size - 1] - times[first]) / step + 1, size);
    if (part(open).includes(NaN) || part(x).filter(Number.isFinite).length < LEAST_PRESENT * due) continue;
    steps.push(rootMeanStep({ x: part(stepping), y: part(y), spherical }));
    areas.push(ellipseArea({ x: part(x), y: part(y), spherical }, probability));
  }
  return {
    rmsS2sDeg: median(Float64Array.from(steps)),
    bceaDeg2: median(Float64Array.from(areas)),
    windows: steps.length,
  };
}
