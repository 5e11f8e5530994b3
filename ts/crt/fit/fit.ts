import { exp } from '../../numeric/same-everywhere.js';
import type { Fit } from '../../numeric/curve-fit.js';
import type { Warning } from '../../runtime/errors.js';
import type { Press } from '../trace/presses.js';
import { originOf, provenanceOf, type FoundPress, type Recording } from '../trace/recording.js';
import { recoveryTime } from '../trace/recovery.js';
import { countUpTo, extremes } from '../trace/series.js';
import { checkTimes, toTrace, type Intensities } from '../trace/trace.js';
import { seconds } from '../trace/wording.js';
import { chooseWindow, fittedValues, windowFor, type ChosenWindow } from './automatic-window.js';
import { compute, type Computation } from './compute.js';
import { ignoredOptions, rejection, rejectionDetails } from './diagnosis.js';
import { exclusionLimit, onClock, readFitOptions, type CheckedFitOptions, type FitOptions } from './options.js';
import { describeShape, highUncertainty, traceFaults, type Shape } from './quality.js';
import type { Candidate, CrtResult } from './result.js';

export interface FilmedRecording extends Recording {
  /** Takes the place of `fitPlain` where the frames have more to say. Its code is not needed to fit a bare trace. */
  readonly fitFilmed?: (recording: Recording, window: ChosenWindow) => Promise<CrtResult>;
}

/** Frames later than this after the peak hardly move a result, and people begin to move. */
const JUDGED_SECONDS = 12;
/** The stable method rejects nothing by default, so it warns where the interval spans more than this factor. */
const WIDEST_INTERVAL = 3;

const EARLY_SECONDS = 0.5;

const justTheFit = ({ parameters, standardDeviations }: Fit): Fit => ({ parameters, standardDeviations });
const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

/** The press whose refill a window starts with, give or take a second. */
const pressAround = (start: number, presses: readonly Press[]): Press | undefined =>
  presses.find(({ releaseTime }) => Math.abs(start - releaseTime) < 1);

/** Under glass the skin is palest long before the release, and pyCRT's window starts there. */
function earlyStart(start: number, end: number, presses: readonly Press[]): Warning[] {
  const press = presses.find(({ releaseTime }) => releaseTime > start - EARLY_SECONDS);
  if (!press || press.releaseTime < start + EARLY_SECONDS || press.releaseTime > end) return [];
  const message = `The window starts at ${seconds(start)}, before the release at ${seconds(press.releaseTime)}. Set sliceMethod (--slice-method) to auto.`;
  return [{ code: 'STARTS_BEFORE_RELEASE', message }];
}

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
  let found = shape ? traceFaults(computation, shape, recording.times[start]) : [];
  if (recording.sceneFaults && end > start) {
    const judged = values.subarray(start, start + countUpTo(times, JUDGED_SECONDS));
    const { highest: level, lowest } = extremes(judged);
    const span = { start, end: start + judged.length, level: Math.abs(level), range: level - lowest };
    const seen = recording.sceneFaults({ ...span, tau: computation.nearest?.pCRT ?? undefined });
    // The jumps of an encoder that catches up are no steps in exposure.
    const skips = seen.some(({ code }) => code === 'ENCODER_SKIPS');
    found = [...seen, ...found.filter(({ code }) => !skips || code !== 'EXPOSURE_STEP')];
  }
  return found.filter(({ code }, i) => found.findIndex((other) => other.code === code) === i);
}

/** Fits a window by the trace alone. */
export async function fitPlain(recording: Recording, chosen: ChosenWindow): Promise<CrtResult> {
  const { times, intensities } = recording;
  const { options, press } = chosen;
  const { method = 'pycrt', channel = 'g', funcParamsTuples: given } = options;
  const values = fittedValues(recording, options);
  let computation = await compute(times, values, options);
  if (given?.pCRT) computation = withGivenFit(computation, given.pCRT);

  const { status, window, exponential, candidates, nearest, fallTimes } = computation;
  const shape = ['short window', 'flat', 'rising'].includes(status) ? undefined : describeShape(computation);
  const causes = faults(recording, computation, shape, values);
  const warnings = [...recording.warnings, ...chosen.warnings, ...causes];
  if (status !== 'accepted' || !nearest?.fit) {
    throw rejection(
      { ...rejectionDetails(recording, press, options), candidates, warnings },
      values,
      computation,
      options,
      shape,
      causes,
    );
  }

  const { pCRT, relativeUncertainty, criticalTime } = nearest;
  // Even on a logarithmic scale, which keeps both ends positive and finite.
  const factor = exp(Math.min(computation.relativeHalfWidth || relativeUncertainty, 10));
  if (relativeUncertainty > exclusionLimit(options) || (method === 'stable' && factor ** 2 > WIDEST_INTERVAL)) {
    warnings.push(highUncertainty(relativeUncertainty, pCRT * factor, times[window.end] - times[window.start]));
  }
  const measured = press ?? pressAround(times[window.start], chosen.presses);
  warnings.push(...earlyStart(times[window.start], times[window.end], chosen.presses));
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
    ...(options.invert && { invert: true }),
    ...provenanceOf(recording),
    ...(press && { press }),
    crt9010: orNull(fallTimes.at10 - fallTimes.at90),
    crt10010: orNull(fallTimes.at10),
    wholeWindowTimeConstant: exponential.stop === 'converged' ? orNull(-1 / exponential.parameters[1]) : null,
    recoveryTime: measured ? recoveryTime(times, values, measured, window.start) : null,
    pressDuration: orNull(measured ? measured.releaseTime - (measured.pressTime ?? NaN) : NaN),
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

/** Fits one window of a recording: that of a press, or else the one that the options ask for. */
export async function fitRecording(
  recording: FilmedRecording,
  options: CheckedFitOptions,
  found?: FoundPress,
): Promise<CrtResult> {
  const asked = onClock(options, originOf(recording));
  const timeWarnings = checkTimes(recording.times);
  const chosen = found
    ? { options: windowFor(found, asked), press: found.press, presses: [], warnings: [] }
    : chooseWindow(recording, asked);
  const window = { ...chosen, warnings: [...timeWarnings, ...chosen.warnings] };
  return (recording.fitFilmed ?? fitPlain)(recording, window);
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
