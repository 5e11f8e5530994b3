import { invalidInput, PhysiolensError, type Warning } from '../runtime/errors.js';
import { polynomialDegree, type Computation } from './compute.js';
import { DEFAULT_EXCLUSION_CRITERIA, type CheckedFitOptions } from './options.js';
import type { FitWindow, Rejection, Trace } from './result.js';

/** Where the best exponential explains less of the window's variance than this, noise outweighs any refill. */
const LEAST_EXPLAINED = 0.5;

const seconds = (time: number): string => `${Number(time.toFixed(3))} s`;
const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;
const mean = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;

function explainedShare({ window, exponential }: Computation): number {
  let [sum, squares] = [0, 0];
  for (const value of window.intensities) {
    sum += value;
    squares += value * value;
  }
  return 1 - exponential.residualSumOfSquares / (squares - (sum * sum) / window.intensities.length);
}

/** Whether the last quarter of some values lies above the first by more than both scatter. */
function rises(values: Float64Array): boolean {
  const quarter = Math.ceil(values.length / 4);
  const [first, last] = [values.subarray(0, quarter), values.subarray(-quarter)];
  const scatter = (part: Float64Array, level: number): number => mean(part.map((value) => Math.abs(value - level)));
  const [from, to] = [mean(first), mean(last)];
  return to - from > scatter(first, from) + scatter(last, to);
}

const givenRange = ({ sliceMethod, fromTime = -Infinity, toTime = Infinity }: CheckedFitOptions): number[] =>
  sliceMethod === 'from max' ? [-Infinity, Infinity] : [fromTime, toTime];

const describeWindow = (times: Float64Array, { start, end }: FitWindow): string =>
  `from ${seconds(times[start])} to ${seconds(times[end])}`;

/** A fault in the shape of the curve, which says more than the step of the method that it made fail. */
function shapeFault(inRange: Float64Array, where: string, computation: Computation): string | undefined {
  const { status } = computation;
  if (status === 'flat' || inRange.every((value) => value === inRange[0])) {
    return 'The curve is flat, so there is no refill to measure. Check the ROI and the channel.';
  }
  const noise = status !== 'short window' && explainedShare(computation) < LEAST_EXPLAINED;
  if (status === 'rising' || ((status === 'short window' || noise) && rises(inRange))) {
    return 'The curve is rising, where a refill falls from the moment of release. Check the ROI and the channel, or give fromTime and toTime.';
  }
  return noise ? `The curve ${where} is flat or irregular, with no decay that stands out from its noise.` : undefined;
}

function methodFault(where: string, { status, window, nearest }: Computation, options: CheckedFitOptions): string {
  if (status === 'short window') {
    const needed = Math.max(4, polynomialDegree(options) + 2);
    return `Too few samples: the window ${where} holds ${window.times.length}, and the fits need ${needed} at different times. If the refill is elsewhere, give fromTime and toTime.`;
  }
  if (!nearest) return `The exponential and the polynomial ${where} have no peak of divergence. Give criticalTime.`;
  if (nearest.relativeUncertainty === null) {
    return `No exponential decay fits the curve ${where} up to the critical time (the fit stopped with "${nearest.stop}"). Try another window or criticalTime.`;
  }
  const limit = options.exclusionCriteria ?? DEFAULT_EXCLUSION_CRITERIA;
  return (
    `The fit ${where} is too uncertain: ${percent(nearest.relativeUncertainty)} at ` +
    `${options.exclusionMethod === 'strict' ? 'the' : 'best, at the'} critical time ${seconds(nearest.criticalTime)}, ` +
    `where exclusionCriteria allows ${percent(limit)}.`
  );
}

/** The error for a computation that was not accepted. */
export function rejection(
  trace: Trace,
  computation: Computation,
  options: CheckedFitOptions,
  warnings: Warning[],
): PhysiolensError {
  const { times } = trace;
  const { status, window, candidates } = computation;
  const [from, to] = givenRange(options);
  const inRange = trace.intensities[options.channel ?? 'g'].filter((_, i) => times[i] >= from && times[i] <= to);
  if (inRange.length < 2) {
    const extent = describeWindow(times, { ...window, start: 0, end: times.length - 1 });
    return invalidInput(`Too few samples lie between fromTime and toTime: the trace runs ${extent}.`);
  }
  if (status === 'no candidates' && options.criticalTime) {
    const length = seconds(window.times[window.times.length - 1]);
    return invalidInput(
      `criticalTime lies beyond the window. It counts from the window's start, and can be ${length} at most.`,
    );
  }
  const where = describeWindow(times, window);
  const fault = shapeFault(inRange, where, computation);
  const code =
    !fault && status === 'short window' && inRange.length < polynomialDegree(options) + 3
      ? 'INVALID_INPUT'
      : 'FIT_REJECTED';
  const details: Rejection = { ...trace, candidates, warnings };
  return new PhysiolensError(code, fault ?? methodFault(where, computation, options), { details });
}

/** What is in doubt about a computation that was accepted. */
export function doubts(computation: Computation, options: CheckedFitOptions): Warning[] {
  const { window, exponential } = computation;
  const found: Warning[] = [];
  if (options.sliceMethod === 'from max' && (options.fromTime ?? options.toTime) !== undefined) {
    found.push({
      code: 'OPTION_IGNORED',
      message: `fromTime and toTime have no effect with the sliceMethod "from max".`,
    });
  }
  const beyond = options.criticalTime?.filter((time) => time > window.times[window.times.length - 1]) ?? [];
  if (beyond.length > 0) {
    found.push({
      code: 'OPTION_IGNORED',
      message: `Critical times beyond the window were not tried: ${beyond.join(', ')}.`,
    });
  }
  if (exponential.stop !== 'converged' || explainedShare(computation) < LEAST_EXPLAINED) {
    found.push({
      code: 'POOR_DECAY',
      message: 'The window as a whole does not look like an exponential decay. Look at the plots.',
    });
  }
  return found;
}
