import { PhysiolensError, type Warning } from '../../runtime/errors.js';
import { findRefills, toPress, type Press } from '../trace/presses.js';
import type { Recording } from '../trace/recording.js';
import { seconds } from '../trace/wording.js';
import type { CheckedFitOptions } from './options.js';
import type { Rejection } from './result.js';

/** The presses of a recording between `fromTime` and `toTime`, with the size of each one's fall. */
export function pressesIn(
  { times, intensities, peakTime }: Recording,
  options: CheckedFitOptions,
): { press: Press; fall: number }[] {
  const { channel = 'g', fromTime = -Infinity, toTime = Infinity } = options;
  const [from, to] = [times.findIndex((time) => time >= fromTime), times.findLastIndex((time) => time <= toTime) + 1];
  if (from < 0 || !(times[to - 1] > times[from])) return [];
  const inRange = times.subarray(from, to);
  const found = findRefills(inRange, intensities[channel].subarray(from, to)).map((refill) => ({
    press: toPress(refill, inRange),
    fall: refill.fall,
  }));
  // An automatic ROI belongs to one press. Its cells may peak up to a second before the whole of it is uncovered.
  return found.filter(
    ({ press }) => peakTime === undefined || (press.releaseTime - 1 <= peakTime && peakTime < press.endTime),
  );
}

/** The options that fit one press's refill. */
export function windowFor(press: Press, options: CheckedFitOptions): CheckedFitOptions {
  return { ...options, sliceMethod: 'from local max', fromTime: press.releaseTime, toTime: press.endTime };
}

export function severalPresses(releaseTimes: readonly number[]): Warning {
  const list = releaseTimes
    .toSorted((a, b) => a - b)
    .map((time) => `${time.toFixed(1)} s`)
    .join(', ');
  return {
    code: 'SEVERAL_PRESSES',
    message: `There are ${releaseTimes.length} presses, released at ${list}. This is the strongest; each can be measured by itself.`,
  };
}

export function noPress({ times, intensities, warnings }: Recording): PhysiolensError {
  const details: Rejection = { times, intensities, candidates: [], warnings };
  const message = `No press with a smooth refill after it was found in ${seconds(times[times.length - 1] - times[0])} of recording.`;
  return new PhysiolensError('FIT_REJECTED', message, { details });
}

/** Settles the window of a single measurement, where it is automatic. */
export function chooseWindow(
  recording: Recording,
  options: CheckedFitOptions,
): { options: CheckedFitOptions; press?: Press; warnings: Warning[] } {
  const { method, sliceMethod, fromTime, toTime } = options;
  const automatic =
    sliceMethod === 'auto' || (method === 'stable' && (sliceMethod ?? fromTime ?? toTime) === undefined);
  if (!automatic) return { options, warnings: [] };
  const found = pressesIn(recording, options);
  if (found.length === 0) {
    const message = 'No press with a smooth refill after it was found, so the window starts at the brightest sample.';
    return { options: { ...options, sliceMethod: 'from local max' }, warnings: [{ code: 'NO_PRESS_FOUND', message }] };
  }
  const { press } = found.reduce((strongest, next) => (next.fall > strongest.fall ? next : strongest));
  const warnings = found.length > 1 ? [severalPresses(found.map((each) => each.press.releaseTime))] : [];
  return { options: windowFor(press, options), press, warnings };
}
