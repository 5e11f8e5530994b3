import { invalidInput, PhysiolensError, type ErrorCode } from '../../runtime/errors.js';
import { boolean, readOptions } from '../../runtime/options.js';
import type { Press } from '../trace/presses.js';
import { originOf } from '../trace/recording.js';
import { channelRule, checkTimes, toTrace, type Intensities } from '../trace/trace.js';
import { noPress, pressesIn, refuseRising } from './automatic-window.js';
import { fitRecording, type FilmedRecording } from './fit.js';
import { onClock, readFitOptions, type CheckedFitOptions, type FitOptions } from './options.js';
import type { CrtResult, Rejection } from './result.js';

/** A press with its measurement, or with the reason why it has none. */
export type PressResult = Press &
  (
    | { readonly result: CrtResult; readonly error?: undefined }
    | {
        readonly result?: undefined;
        readonly error: { readonly code: ErrorCode; readonly message: string };
        /** The ROI, the trace and the warnings of a press that was refused. */
        readonly rejection?: Rejection;
      }
  );

export async function fitEachPress(recording: FilmedRecording, asked: CheckedFitOptions): Promise<PressResult[]> {
  const options = onClock(asked, originOf(recording));
  if ((options.sliceMethod ?? 'auto') !== 'auto')
    throw invalidInput('Each press gets an automatic window, so sliceMethod can only be "auto".');
  checkTimes(recording.times);
  const results: PressResult[] = [];
  const found = pressesIn(recording, options);
  refuseRising(recording, options, found);
  for (const each of found) {
    const { press } = each;
    try {
      results.push({ ...press, result: await fitRecording(recording, options, each) });
    } catch (error) {
      if (!(error instanceof PhysiolensError) || !['FIT_REJECTED', 'INVALID_INPUT'].includes(error.code)) throw error;
      const { code, message, details } = error;
      results.push({ ...press, error: { code, message }, rejection: details as Rejection | undefined });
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
  options?: Pick<FitOptions, 'channel' | 'invert'>,
): Press[] {
  const checked = readOptions('crt.findPresses', options, { channel: channelRule, invert: boolean });
  const trace = toTrace(times, intens);
  checkTimes(trace.times);
  return pressesIn({ ...trace, warnings: [] }, checked).map(({ press }) => press);
}
