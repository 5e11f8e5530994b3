import { invalidInput, PhysiolensError, type Warning } from '../../runtime/errors.js';
import type { Press } from '../trace/presses.js';
import { provenanceOf, type Recording } from '../trace/recording.js';
import { mean } from '../trace/series.js';
import { percent, seconds } from '../trace/wording.js';
import { polynomialDegree, type Computation } from './compute.js';
import { exclusionLimit, type CheckedFitOptions } from './options.js';
import { LEAST_EXPLAINED, type Shape } from './quality.js';
import type { FitWindow, Rejection } from './result.js';

/** Whether the last quarter of some values lies above the first by more than both scatter. */
function rises(values: Float64Array): boolean {
  const quarter = Math.ceil(values.length / 4);
  const [first, last] = [values.subarray(0, quarter), values.subarray(-quarter)];
  const scatter = (part: Float64Array, level: number): number => mean(part.map((value) => Math.abs(value - level)));
  const [from, to] = [mean(first), mean(last)];
  return to - from > scatter(first, from) + scatter(last, to);
}

const between = (from: number, to: number): string => `from ${seconds(from)} to ${seconds(to)}`;

/** A fault in the shape of the curve, which says more than the step of the method that it made fail. */
function shapeFault(
  inRange: Float64Array,
  where: string,
  { status }: Computation,
  shape: Shape | undefined,
): string | undefined {
  if (status === 'flat' || inRange.every((value) => value === inRange[0])) {
    return 'The curve is flat, so there is no refill to measure. Check the ROI and the channel.';
  }
  const noise = shape !== undefined && shape.explained < LEAST_EXPLAINED;
  if (status === 'rising' || ((status === 'short window' || noise) && rises(inRange))) {
    return 'The curve is rising, where a refill falls from the moment of release. Check the ROI and the channel, give fromTime and toTime, or change invert (--invert).';
  }
  return noise ? `The curve ${where} is flat or irregular, with no decay that stands out from its noise.` : undefined;
}

function methodFault(where: string, { status, window, nearest }: Computation, options: CheckedFitOptions): string {
  if (status === 'short window') {
    const needed = Math.max(4, polynomialDegree(options) + 2);
    return `Too few samples: the window ${where} holds ${window.times.length}, and the fits need ${needed} at different times. The recording ends too soon after its brightest frame, or the refill is elsewhere.`;
  }
  if (status === 'no decay') return `No exponential decay fits the curve ${where} better than a straight line.`;
  if (!nearest) return `The exponential and the polynomial ${where} have no peak of divergence. Give criticalTime.`;
  const stable = options.method === 'stable';
  if (nearest.relativeUncertainty === null) {
    return `No exponential decay fits the curve ${where}${stable ? '' : ' up to the critical time'} (the fit stopped with "${nearest.stop}").`;
  }
  const at = stable
    ? ''
    : ` at ${options.exclusionMethod === 'strict' ? 'the' : 'best, at the'} critical time ${seconds(nearest.criticalTime)}`;
  return `The fit ${where} is too uncertain: ${percent(nearest.relativeUncertainty)}${at}, where exclusionCriteria allows ${percent(exclusionLimit(options))}.`;
}

/** The details of a refusal that has no candidates to show. */
export function rejectionDetails(
  recording: Recording,
  press?: Press,
  { channel = 'g' }: CheckedFitOptions = {},
): Rejection {
  const { times, intensities, warnings } = recording;
  return {
    times,
    intensities,
    candidates: [],
    warnings,
    ...provenanceOf(recording),
    ...(press && { press }),
    ...(channel !== 'g' && { channel }),
  };
}

/** The error for a computation that was not accepted. Its message ends with the likely `causes`. */
export function rejection(
  details: Rejection,
  values: Float64Array,
  computation: Computation,
  options: CheckedFitOptions,
  shape: Shape | undefined,
  causes: readonly Warning[],
): PhysiolensError {
  const { times } = details;
  const { status, window } = computation;
  const { fromTime = -Infinity, toTime = Infinity } = options.sliceMethod === 'from max' ? {} : options;
  const inRange = values.filter((_, i) => times[i] >= fromTime && times[i] <= toTime);
  if (inRange.length < 2) {
    return invalidInput(
      `Too few samples lie between fromTime and toTime: the trace runs ${between(times[0], times[times.length - 1])}.`,
    );
  }
  if (status === 'no candidates' && options.criticalTime) {
    const length = seconds(window.times[window.times.length - 1]);
    return invalidInput(
      `criticalTime lies beyond the window. It counts from the window's start, and can be ${length} at most.`,
    );
  }
  const where = between(times[window.start], times[window.end]);
  const fault = shapeFault(inRange, where, computation, shape);
  const tooShort = !fault && status === 'short window' && inRange.length < polynomialDegree(options) + 3;
  const message = [fault ?? methodFault(where, computation, options), ...causes.map((cause) => cause.message)].join(
    ' ',
  );
  return new PhysiolensError(tooShort ? 'INVALID_INPUT' : 'FIT_REJECTED', message, { details });
}

export function ignoredOptions(window: FitWindow, options: CheckedFitOptions): Warning[] {
  const messages = [];
  if (options.sliceMethod === 'from max' && (options.fromTime ?? options.toTime) !== undefined) {
    messages.push('fromTime and toTime have no effect with the sliceMethod "from max".');
  }
  const beyond = options.criticalTime?.filter((time) => time > window.times[window.times.length - 1]) ?? [];
  if (beyond.length > 0) messages.push(`Critical times beyond the window were not tried: ${beyond.join(', ')}.`);
  return messages.map((message) => ({ code: 'OPTION_IGNORED', message }));
}
