import type { Warning } from '../runtime/errors.js';
import { compute, type Computation } from './compute.js';
import { doubts, rejection } from './diagnosis.js';
import { DEFAULT_EXCLUSION_CRITERIA, readFitOptions, type CheckedFitOptions, type FitOptions } from './options.js';
import type { Candidate, CrtResult, Fit, Trace } from './result.js';
import { checkTimes, toTrace, type Intensities } from './trace.js';

const justTheFit = ({ parameters, standardDeviations }: Fit): Fit => ({ parameters, standardDeviations });

/** A pCRT fit made beforehand takes the place of the one candidate, and is accepted as it is. */
function withGivenFit(
  computation: Computation,
  fit: Fit,
  options: CheckedFitOptions,
  warnings: Warning[],
): Computation {
  if (!computation.nearest) return computation;
  const rate = -fit.parameters[1];
  const relativeUncertainty = (2 * fit.standardDeviations[1]) / rate;
  if (relativeUncertainty > (options.exclusionCriteria ?? DEFAULT_EXCLUSION_CRITERIA)) {
    const message = `The pCRT fit that was made beforehand is uncertain by ${(100 * relativeUncertainty).toFixed(1)}%.`;
    warnings.push({ code: 'HIGH_UNCERTAINTY', message });
  }
  const nearest: Candidate = {
    ...computation.nearest,
    stop: 'converged',
    pCRT: 1 / rate,
    relativeUncertainty,
    fit,
    chosen: true,
  };
  return { ...computation, status: 'accepted', candidates: [nearest], nearest };
}

/** Fits a trace of finite numbers. `earlier` holds the warnings from reading it. */
export async function fitTrace(
  trace: Trace,
  options: CheckedFitOptions,
  earlier: readonly Warning[] = [],
): Promise<CrtResult> {
  const { times, intensities } = trace;
  const { channel = 'g', funcParamsTuples: given } = options;
  const warnings = [...earlier, ...checkTimes(times)];
  let computation = await compute(times, intensities[channel], options);
  if (given?.pCRT) computation = withGivenFit(computation, given.pCRT, options, warnings);

  const { status, window, candidates, nearest } = computation;
  if (status !== 'accepted' || !nearest?.fit) throw rejection({ times, intensities }, computation, options, warnings);
  const { pCRT, relativeUncertainty, criticalTime } = nearest;
  return {
    pCRT,
    uncertainty: pCRT * relativeUncertainty,
    relativeUncertainty,
    criticalTime,
    fromTime: times[window.start],
    toTime: times[window.end],
    channel,
    warnings: [...warnings, ...doubts(computation, options)],
    fits: {
      exponential: given?.exponential ?? justTheFit(computation.exponential),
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
 * Measures capillary refill time from the mean intensity of a patch of skin over time, as pyCRT does.
 *
 * @param times In seconds, in increasing order.
 * @throws `FIT_REJECTED`, with a `Rejection` as its `details`, where the trace holds no acceptable refill.
 */
export async function fit(times: ArrayLike<number>, intens: Intensities, options?: FitOptions): Promise<CrtResult> {
  return fitTrace(toTrace(times, intens), readFitOptions('crt.fit', options, {}));
}
