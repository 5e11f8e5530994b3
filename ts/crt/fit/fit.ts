import type { Fit } from '../../numeric/curve-fit.js';
import type { Warning } from '../../runtime/errors.js';
import type { Recording } from '../trace/recording.js';
import { checkTimes, toTrace, type Intensities } from '../trace/trace.js';
import { percent } from '../trace/wording.js';
import { chooseWindow } from './automatic-window.js';
import { compute, type Computation } from './compute.js';
import { ignoredOptions, rejection } from './diagnosis.js';
import { exclusionLimit, readFitOptions, type CheckedFitOptions, type FitOptions } from './options.js';
import { describeShape, traceFaults, type Shape } from './quality.js';
import type { Candidate, CrtResult } from './result.js';

/** Frames later than this after the peak hardly move a result, and people begin to move. */
const JUDGED_SECONDS = 12;
/** The stable method rejects nothing by default, so it warns where the interval spans more than this factor. */
const WIDEST_INTERVAL = 3;

const justTheFit = ({ parameters, standardDeviations }: Fit): Fit => ({ parameters, standardDeviations });
const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

/** A pCRT fit made beforehand takes the place of the one candidate, and is accepted as it is. */
function withGivenFit(computation: Computation, fit: Fit): Computation {
  if (!computation.nearest) return computation;
  const rate = -fit.parameters[1];
  const answer = { pCRT: 1 / rate, relativeUncertainty: (2 * fit.standardDeviations[1]) / rate, fit };
  const nearest: Candidate = { ...computation.nearest, stop: 'converged', ...answer, chosen: true };
  return { ...computation, status: 'accepted', candidates: [nearest], nearest };
}

/** One warning for each cause. The frames know it better than the trace, so theirs come first. */
function faults(
  recording: Recording,
  computation: Computation,
  shape: Shape | undefined,
  values: Float64Array,
): Warning[] {
  const { start, end, times } = computation.window;
  const found = shape ? traceFaults(computation, shape, recording.times[start]) : [];
  if (recording.sceneFaults && end > start) {
    const judged = values.subarray(start, start + times.findLastIndex((time) => time <= JUDGED_SECONDS) + 1);
    const [level, lowest] = [judged.reduce((a, b) => Math.max(a, b)), judged.reduce((a, b) => Math.min(a, b))];
    found.unshift(...recording.sceneFaults({ start, end: start + judged.length, level, range: level - lowest }));
  }
  return found.filter(({ code }, i) => found.findIndex((other) => other.code === code) === i);
}

export async function fitRecording(recording: Recording, asked: CheckedFitOptions): Promise<CrtResult> {
  const { times, intensities, roi } = recording;
  const timeWarnings = checkTimes(times);
  const { options, press, warnings: windowWarnings } = chooseWindow(recording, asked);
  const { method = 'pycrt', channel = 'g', funcParamsTuples: given } = options;
  let computation = await compute(times, intensities[channel], options);
  if (given?.pCRT) computation = withGivenFit(computation, given.pCRT);

  const { status, window, exponential, candidates, nearest, fallTimes } = computation;
  const shape = ['short window', 'flat', 'rising'].includes(status) ? undefined : describeShape(computation);
  const causes = faults(recording, computation, shape, intensities[channel]);
  const warnings = [...recording.warnings, ...timeWarnings, ...windowWarnings, ...causes];
  if (status !== 'accepted' || !nearest?.fit) {
    throw rejection({ times, intensities, candidates, warnings }, computation, options, shape, causes);
  }

  const { pCRT, relativeUncertainty, criticalTime } = nearest;
  // Even on a logarithmic scale, which keeps both ends positive and finite.
  const factor = Math.exp(Math.min(computation.relativeHalfWidth || relativeUncertainty, 10));
  if (relativeUncertainty > exclusionLimit(options) || (method === 'stable' && factor ** 2 > WIDEST_INTERVAL)) {
    warnings.push({ code: 'HIGH_UNCERTAINTY', message: `The result is uncertain by ${percent(relativeUncertainty)}.` });
  }
  return {
    pCRT,
    uncertainty: pCRT * relativeUncertainty,
    relativeUncertainty,
    interval: [pCRT / factor, pCRT * factor],
    method,
    criticalTime,
    fromTime: times[window.start],
    toTime: times[window.end],
    channel,
    ...(roi && { roi }),
    ...(press && { press }),
    crt9010: orNull(fallTimes.at10 - fallTimes.at90),
    crt10010: orNull(fallTimes.at10),
    wholeWindowTimeConstant: exponential.stop === 'converged' ? orNull(-1 / exponential.parameters[1]) : null,
    warnings: [...warnings, ...ignoredOptions(window, options)],
    fits: {
      exponential: given?.exponential ?? justTheFit(exponential),
      polynomial: given?.polynomial ?? justTheFit(computation.polynomial),
      pCRT: nearest.fit,
    },
    candidates,
    window,
    times,
    intensities,
  };
}

/**
 * Measures capillary refill time from the mean intensity of a patch of skin over time. By default it does so exactly as
 * pyCRT does.
 *
 * @param times In seconds, in increasing order.
 * @throws `FIT_REJECTED`, with a `Rejection` as its `details`, where the trace holds no acceptable refill.
 */
export async function fit(times: ArrayLike<number>, intens: Intensities, options?: FitOptions): Promise<CrtResult> {
  return fitRecording({ ...toTrace(times, intens), warnings: [] }, readFitOptions('crt.fit', options, {}));
}
