import { PhysiolensError, type Warning } from '../../runtime/errors.js';
import { findRefills, toPress, type Press } from '../trace/presses.js';
import type { FoundPress, Recording } from '../trace/recording.js';
import { extremes } from '../trace/series.js';
import { seconds } from '../trace/wording.js';
import { rejectionDetails } from './diagnosis.js';
import type { CheckedFitOptions } from './options.js';

/** The channel that is fitted, turned over where it rises. */
export function fittedValues({ intensities }: Recording, { channel = 'g', invert }: CheckedFitOptions): Float64Array {
  return invert ? intensities[channel].map((value) => -value) : intensities[channel];
}

/** The presses of a recording between `fromTime` and `toTime`. */
export function pressesIn(recording: Recording, options: CheckedFitOptions): FoundPress[] {
  const { times, presses } = recording;
  const { fromTime = -Infinity, toTime = Infinity } = options;
  if (presses) {
    return presses
      .filter(({ press }) => press.releaseTime >= fromTime - 1 && press.releaseTime < toTime)
      .map((found) => ({ ...found, press: { ...found.press, endTime: Math.min(found.press.endTime, toTime) } }));
  }
  const [from, to] = [times.findIndex((time) => time >= fromTime), times.findLastIndex((time) => time <= toTime) + 1];
  if (from < 0 || !(times[to - 1] > times[from])) return [];
  const inRange = times.subarray(from, to);
  return findRefills(inRange, fittedValues(recording, options).subarray(from, to)).map((refill) => ({
    press: toPress(refill, inRange),
    fall: refill.fall,
  }));
}

/** The options that fit one press's refill. */
export function windowFor({ press, clearTime }: FoundPress, options: CheckedFitOptions): CheckedFitOptions {
  const fromTime = Math.min(clearTime ?? press.releaseTime, press.endTime);
  return { ...options, sliceMethod: 'from local max', fromTime, toTime: press.endTime };
}

export function severalPresses(releaseTimes: readonly number[], which = 'strongest'): Warning {
  const list = releaseTimes
    .toSorted((a, b) => a - b)
    .map((time) => `${time.toFixed(1)} s`)
    .join(', ');
  return {
    code: 'SEVERAL_PRESSES',
    message: `There are ${releaseTimes.length} presses, released at ${list}. This is the ${which}; each can be measured by itself (--each-press).`,
  };
}

export function noPress(recording: Recording): PhysiolensError {
  const { times, presses } = recording;
  const message = `No press${presses ? ' on the skin' : ' with a smooth refill after it'} was found in ${seconds(times[times.length - 1] - times[0])} of recording.`;
  return new PhysiolensError('FIT_REJECTED', message, { details: rejectionDetails(recording) });
}

/**
 * Refuses a trace that shows a whole press and refill only when it is turned over: it drops, and rises smoothly back to
 * where it began. A fit would otherwise take the press for the refill.
 */
export function refuseRising(recording: Recording, options: CheckedFitOptions, upright: readonly FoundPress[]): void {
  const { invert, fromTime, toTime } = options;
  if (invert !== undefined || (fromTime ?? toTime) !== undefined || recording.presses) return;
  const values = fittedValues(recording, options);
  const [first, last] = [values[0], values[values.length - 1]];
  const { highest, lowest } = extremes(values);
  const [drop, rise] = [Math.min(first, last) - lowest, highest - Math.max(first, last)];
  if (drop < 4 * Math.max(rise, Math.abs(first - last))) return;
  // A dark finger makes a drop too, but a refill follows it.
  if (upright.some(({ press, fall }) => press.pressTime !== null && fall > rise / 2)) return;
  if (!pressesIn(recording, { ...options, invert: true }).some((found) => found.fall > drop / 2)) return;
  const message =
    'The curve drops and is then rising back, where a refill falls. If this signal rises as blood returns, set invert (--invert). If not, check the ROI and the channel.';
  throw new PhysiolensError('FIT_REJECTED', message, { details: rejectionDetails(recording) });
}

/** The window of a single measurement. */
export interface ChosenWindow {
  readonly options: CheckedFitOptions;
  /** Where the window is automatic. */
  readonly press?: Press;
  /** All that the recording shows. */
  readonly presses: readonly Press[];
  readonly warnings: readonly Warning[];
}

export function chooseWindow(recording: Recording, options: CheckedFitOptions): ChosenWindow {
  const { method, invert, sliceMethod, fromTime, toTime } = options;
  const hasRange = (fromTime ?? toTime) !== undefined;
  const byDefault =
    (method === 'stable' || invert === true || recording.raw !== undefined) && !sliceMethod && !hasRange;
  const automatic = sliceMethod === 'auto' || byDefault;
  const found = pressesIn(recording, automatic ? options : { ...options, fromTime: undefined, toTime: undefined });
  refuseRising(recording, options, found);
  const presses = found.map(({ press }) => press);
  const releases = presses.map(({ releaseTime }) => releaseTime);
  if (!automatic) {
    return { options, presses, warnings: found.length > 1 && !hasRange ? [severalPresses(releases, 'brightest')] : [] };
  }
  if (found.length === 0) {
    const message = 'No press with a smooth refill after it was found, so the window starts at the brightest sample.';
    const warnings = [{ code: 'NO_PRESS_FOUND', message }];
    return { options: { ...options, sliceMethod: 'from local max' }, presses, warnings };
  }
  const strongest = found.reduce((best, next) => (next.fall > best.fall ? next : best));
  const warnings = found.length > 1 ? [severalPresses(releases)] : [];
  return { options: windowFor(strongest, options), press: strongest.press, presses: [], warnings };
}

export function noPressSeen(name: string): PhysiolensError {
  const message = `No press was found in ${name}: nothing comes in, rests on skin for a second and leaves, with the skin in view for a second after that. If there is a press, give the ROI.`;
  return new PhysiolensError('FIT_REJECTED', message);
}
