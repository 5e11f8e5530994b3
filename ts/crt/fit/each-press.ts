import { invalidInput, PhysiolensError, type ErrorCode } from '../../runtime/errors.js';
import { readOptions } from '../../runtime/options.js';
import { findRefills, toPress, type Press } from '../trace/presses.js';
import type { Recording } from '../trace/recording.js';
import { channelRule, checkTimes, toTrace, type Intensities } from '../trace/trace.js';
import { noPress, pressesIn, windowFor } from './automatic-window.js';
import { fitRecording } from './fit.js';
import { readFitOptions, type CheckedFitOptions, type FitOptions } from './options.js';
import type { CrtResult } from './result.js';

/** A press with its measurement, or with the reason why it has none. */
export type PressResult = Press &
  (
    | { readonly result: CrtResult; readonly error?: undefined }
    | { readonly result?: undefined; readonly error: { readonly code: ErrorCode; readonly message: string } }
  );

export async function fitEachPress(recording: Recording, options: CheckedFitOptions): Promise<PressResult[]> {
  if ((options.sliceMethod ?? 'auto') !== 'auto')
    throw invalidInput('Each press gets an automatic window, so sliceMethod can only be "auto".');
  checkTimes(recording.times);
  const results: PressResult[] = [];
  for (const { press } of pressesIn(recording, options)) {
    try {
      results.push({ ...press, result: { ...(await fitRecording(recording, windowFor(press, options))), press } });
    } catch (error) {
      if (!(error instanceof PhysiolensError) || !['FIT_REJECTED', 'INVALID_INPUT'].includes(error.code)) throw error;
      results.push({ ...press, error: { code: error.code, message: error.message } });
    }
  }
  return results;
}

/**
 * Finds each press in a trace and measures it, in order of time. A press whose fit is rejected costs only its own entry.
 *
 * @throws `FIT_REJECTED` where there is no press at all.
 */
export async function fitPresses(
  times: ArrayLike<number>,
  intens: Intensities,
  options?: FitOptions,
): Promise<PressResult[]> {
  const recording = { ...toTrace(times, intens), warnings: [] };
  const results = await fitEachPress(recording, readFitOptions('crt.fitPresses', options, {}));
  if (results.length === 0) throw noPress(recording);
  return results;
}

/** Finds each press and release in a trace, in order of time. The finger may be darker or brighter than the skin. */
export function findPresses(
  times: ArrayLike<number>,
  intens: Intensities,
  options?: Pick<FitOptions, 'channel'>,
): Press[] {
  const { channel = 'g' } = readOptions('crt.findPresses', options, { channel: channelRule });
  const trace = toTrace(times, intens);
  checkTimes(trace.times);
  return findRefills(trace.times, trace.intensities[channel]).map((refill) => toPress(refill, trace.times));
}
