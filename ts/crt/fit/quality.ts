import type { Warning } from '../../runtime/errors.js';
import { largestStep, samplesIn } from '../trace/series.js';
import { percent, seconds } from '../trace/wording.js';
import type { Computation } from './compute.js';

/** Where the best exponential explains less of the window's variance than this, noise outweighs any refill. */
export const LEAST_EXPLAINED = 0.5;
/** With a fall under ten times the noise, a time constant is uncertain by about a tenth or more. */
const LEAST_SIGNAL_TO_NOISE = 10;
/** Departures from the best exponential, as a share of its fall, beyond what real refills show. */
const MOST_IRREGULARITY = 0.15;
const LEAST_STEP = 0.15;
const LEAST_SAMPLES_PER_TAU = 5;
/** A fit that is faster than this has caught something other than a refill, and sets no standard. */
const FASTEST_TAU = 0.3;
/** After three time constants 5% of the fall is left, which fixes the level that the curve is heading for. */
const LEAST_TAUS = 3;

/** A window against its best single exponential, on the window's scale of 0 to 1. */
export interface Shape {
  /** The exponential's fall within the window. */
  readonly fall: number;
  /** The share of the variance that it explains. */
  readonly explained: number;
  /** From one sample to the next. */
  readonly noise: number;
  /** The scatter about the exponential that the noise does not account for. */
  readonly irregularity: number;
}

export function describeShape({ window: { times, intensities }, exponential, residuals }: Computation): Shape {
  const [a, b] = exponential.parameters;
  const n = times.length;
  let sum = 0,
    squares = 0,
    residualSquares = 0,
    roughness = 0;
  for (let i = 0; i < n; i++) {
    sum += intensities[i];
    squares += intensities[i] ** 2;
    residualSquares += residuals[i] ** 2;
    if (i > 0) roughness += Math.abs(residuals[i] - residuals[i - 1]);
  }
  // The mean absolute difference of two normal samples is 1.128 standard deviations.
  const noise = roughness / (n - 1) / 1.128;
  return {
    fall: -a * Math.expm1(b * times[n - 1]),
    explained: 1 - residualSquares / (squares - (sum * sum) / n),
    noise,
    irregularity: Math.sqrt(Math.max(0, residualSquares / n - noise ** 2)),
  };
}

function timingFaults(times: Float64Array, tau: number | undefined): Warning[] {
  const length = times[times.length - 1];
  const rate = (times.length - 1) / length;
  const found: Warning[] = [];
  if (rate * Math.min(Math.max(tau ?? 1, FASTEST_TAU), 1) < LEAST_SAMPLES_PER_TAU) {
    const message = `The frame rate is too low: ${rate.toPrecision(2)} samples a second, where a refill needs ${LEAST_SAMPLES_PER_TAU} in every time constant and every second.`;
    found.push({ code: 'LOW_FRAME_RATE', message });
  }
  if (length < LEAST_TAUS * Math.max(tau ?? 1, FASTEST_TAU)) {
    const message = `The recording or window ends too soon: ${seconds(length)} after the peak, before the skin has refilled. It should last ${LEAST_TAUS} time constants or more.`;
    found.push({ code: 'ENDS_TOO_SOON', message });
  }
  return found;
}

/** `slowest` is the upper end of the interval, and `length` that of the window, in seconds. */
export function highUncertainty(relative: number, slowest: number, length: number): Warning {
  const cause =
    length < LEAST_TAUS * slowest
      ? 'the window ends too soon to rule out a slower refill'
      : 'the fall is too weak beside the noise and slow changes';
  return { code: 'HIGH_UNCERTAINTY', message: `The result is uncertain by ${percent(relative)}: ${cause}.` };
}

/** What is wrong with the signal in a window that the core could fit, as far as the trace alone shows. */
export function traceFaults(computation: Computation, shape: Shape, fromTime: number): Warning[] {
  const { window, exponential, residuals, nearest } = computation;
  const { fall, noise, irregularity, explained } = shape;
  const found = timingFaults(window.times, nearest?.pCRT ?? (exponential.stop === 'zero rate' ? Infinity : undefined));

  const span = samplesIn(0.1, window.times);
  const step = largestStep(residuals, span, 2 * span);
  if (step && Math.abs(step.size) > LEAST_STEP) {
    const message = `The intensity jumps at ${seconds(fromTime + window.times[step.index])} by ${percent(Math.abs(step.size))} of its range. That is a step in exposure or lighting, or a jolt. Lock the camera's exposure.`;
    found.push({ code: 'EXPOSURE_STEP', message });
  }

  if (fall < LEAST_SIGNAL_TO_NOISE * noise) {
    const message = `The signal is too weak: the fall is only ${(fall / noise).toFixed(1)} times the noise. Press longer, add light, or fit the ROI to the blanched patch.`;
    found.push({ code: 'WEAK_SIGNAL', message });
  } else if (
    irregularity > MOST_IRREGULARITY * fall ||
    explained < LEAST_EXPLAINED ||
    exponential.stop !== 'converged'
  ) {
    const message =
      'The curve is no plain decay. Motion or changing light does that, and so does a window that holds more than the refill.';
    found.push({ code: 'IRREGULAR_CURVE', message });
  }
  return found;
}
