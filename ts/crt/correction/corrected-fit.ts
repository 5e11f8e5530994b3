import { exp, log } from '../../numeric/same-everywhere.js';
import { median } from '../../numeric/statistics.js';
import { PhysiolensError, type Warning } from '../../runtime/errors.js';
import type { ChosenWindow } from '../fit/automatic-window.js';
import { compute } from '../fit/compute.js';
import { rejectionDetails } from '../fit/diagnosis.js';
import { fitPlain } from '../fit/fit.js';
import { exclusionLimit, type CheckedFitOptions } from '../fit/options.js';
import type { CrtResult, Rejection } from '../fit/result.js';
import { levelFaults } from '../trace/level-faults.js';
import type { JudgedSpan, Recording } from '../trace/recording.js';
import { mean } from '../trace/series.js';
import { encoderFaults, stillShare } from '../trace/skipping.js';
import { percent, seconds } from '../trace/wording.js';
import { seriesOf, type Sample } from './corrected-trace.js';
import { fallAfter, LEAST_FALL, missingRefill } from './refill-left.js';

/** Half-widths of the 95% interval, as logarithms: from the first a result is doubtful, and from the second it is none. */
const [DOUBTFUL, USELESS] = [0.18, log(3)];
/** An encoder that held every frame still would make a refill read about this much too long. */
const LAG_IF_ALL_STILL = 0.3;
/** A choice that leaves no decay to fit counts as one that doubles the result. */
const NO_ANSWER = Math.LN2;
const LEAST_AGREEMENT = 0.3;

/** One channel of a recording's samples, turned over where the signal rises. */
function tracesOf(samples: readonly Sample[], { channel = 'g', invert }: CheckedFitOptions) {
  const signed = (colour: (sample: Sample) => readonly number[]): Float64Array =>
    seriesOf(samples, channel, colour).map((value) => (invert ? -value : value));
  return {
    values: signed(({ level }) => level),
    raw: signed(({ raw }) => raw),
    rois: samples[0].otherRois.map((_, i) => signed(({ otherRois }) => otherRois[i])),
    references: samples[0].otherReferences.map((_, i) => signed(({ otherReferences }) => otherReferences[i])),
    clipped: seriesOf(samples, channel, ({ clipped }) => clipped),
  };
}

/** How far a result moves, as the root mean square of a logarithm, when its window of other traces is fitted alike. */
async function scatterOver(others: readonly Float64Array[], result: CrtResult): Promise<number> {
  const { times, method, window, criticalTime, pCRT } = result;
  const part = (values: Float64Array): Float64Array => values.subarray(window.start, window.end + 1);
  const options: CheckedFitOptions = {
    method,
    sliceMethod: 'by time',
    fromTime: result.fromTime,
    exclusionCriteria: Infinity,
    ...(method === 'pycrt' && { criticalTime: [criticalTime] }),
  };
  const squares: number[] = [];
  // An ROI beside the chosen one may leave the picture.
  for (const values of others.map(part).filter((each) => each.every(Number.isFinite))) {
    const other = (await compute(part(times), values, options)).nearest?.pCRT;
    squares.push(Math.min(Math.abs(log((other ?? Infinity) / pCRT)), NO_ANSWER) ** 2);
  }
  return Math.sqrt(mean(Float64Array.from(squares))) || 0;
}

function trackingFaults(samples: readonly Sample[], { start, end }: JudgedSpan): Warning[] {
  if (median(Float64Array.from(samples.slice(start, end), ({ agreement }) => agreement)) >= LEAST_AGREEMENT) return [];
  const message =
    'The skin could not be followed surely through the refill, so motion may have put the ROI on other skin. Rest the limb, and keep it in focus.';
  return [{ code: 'MOTION', message }];
}

/** A refusal names the place, so that it can be checked and measured in another way. */
function refusal(cause: string, details: Rejection): PhysiolensError {
  const { roi, press } = details;
  const released = press ? `, released at ${seconds(press.releaseTime)}` : '';
  const place = typeof roi === 'object' ? ` (ROI ${roi.join()}${released})` : '';
  return new PhysiolensError('FIT_REJECTED', cause + place, { details });
}

/** One independent part of an interval's half-width, with what causes it. */
type Doubt = readonly [halfWidth: number, cause: string];

/** A result whose interval takes in all of some doubts; or its refusal. Either names the largest. */
function widened(
  result: CrtResult,
  doubts: readonly Doubt[],
  options: CheckedFitOptions,
  details: Rejection,
): CrtResult {
  const { pCRT, method, candidates } = result;
  const halfWidth = Math.sqrt(doubts.reduce((sum, [part]) => sum + part * part, 0));
  const [, chiefly] = doubts.reduce((most, next) => (next[0] > most[0] ? next : most));
  const interval = [pCRT / exp(halfWidth), pCRT * exp(halfWidth)] as const;
  const warnings = result.warnings.filter(({ code }) => code !== 'HIGH_UNCERTAINTY');
  const relativeUncertainty = method === 'stable' ? halfWidth : result.relativeUncertainty;
  if (halfWidth > USELESS || (method === 'stable' && halfWidth > exclusionLimit(options))) {
    const limit =
      halfWidth > USELESS ? 'over a factor of 3' : `${percent(halfWidth)}, more than exclusionCriteria allows`;
    const causes = warnings.filter((warning) => !details.warnings.includes(warning)).map(({ message }) => message);
    const cause = `Once exposure and motion are taken out, the refill time is uncertain by ${limit}. ${chiefly}`;
    throw refusal([cause, ...causes].join(' '), { ...details, candidates, warnings });
  }
  if (halfWidth > DOUBTFUL) {
    const range = interval.map((end) => end.toFixed(2)).join(' to ');
    const message = `The result is uncertain, from ${range} s. ${chiefly}`;
    warnings.push({ code: 'HIGH_UNCERTAINTY', message });
  }
  return { ...result, interval, relativeUncertainty, uncertainty: pCRT * relativeUncertainty, warnings };
}

/**
 * Fits a window of a corrected trace. It refuses where no refill is left, and the interval takes in the encoder's errors
 * and the choice of ROI and of reference skin.
 */
export async function fitCorrected(
  recording: Recording,
  samples: readonly Sample[],
  window: ChosenWindow,
  isCompressed: boolean,
): Promise<CrtResult> {
  const { times } = recording;
  const { options, press } = window;
  const { values, raw, rois, references, clipped } = tracesOf(samples, options);
  const details = rejectionDetails(recording, press, options);
  const refuseWithoutRefill = (releaseTime: number, endTime: number): void => {
    const why = missingRefill(times, { values, raw, others: references }, { pressTime: null, releaseTime, endTime });
    if (why) throw refusal(why, details);
  };
  // Only the frames show when the skin is clear. Without them, the fit finds where the refill starts.
  const seen = press && recording.presses;
  if (seen) refuseWithoutRefill(options.fromTime ?? press.releaseTime, press.endTime);

  let still = 0;
  const sceneFaults = (span: JudgedSpan): Warning[] => {
    still = stillShare(times, raw, span);
    return [...trackingFaults(samples, span), ...levelFaults(clipped, span), ...encoderFaults(still)];
  };
  const result = await fitPlain({ ...recording, sceneFaults }, window).catch((error: unknown) => {
    const refused = error instanceof PhysiolensError && error.code === 'FIT_REJECTED';
    throw refused ? refusal(error.message, error.details as Rejection) : error;
  });
  if (!seen) refuseWithoutRefill(result.fromTime, result.toTime);
  const fall = fallAfter(times, values, { pressTime: null, releaseTime: result.fromTime, endTime: result.toTime });
  const weak = `The refill of ${fall.toFixed(1)} levels is too weak beside`;
  const doubts: Doubt[] = [
    [log(result.interval[1] / result.pCRT), `${weak} the noise and slow changes in its trace.`],
    [
      2 * (await scatterOver(rois, result)),
      `${weak} the differences between nearby ROIs, which motion or uneven blanching make.`,
    ],
    [
      2 * (await scatterOver(references, result)),
      `${weak} the differences within the reference skin, which a shadow or motion makes.`,
    ],
    [LAG_IF_ALL_STILL * still, `${weak} the changes that the encoder skips.`],
    [
      isCompressed ? LEAST_FALL / Math.max(fall, LEAST_FALL) : 0,
      `${weak} the error that compression leaves in every level.`,
    ],
  ];
  return widened(result, doubts, options, details);
}
