// Fitting the trace of a stored result again.
import { survivesRefit } from '../../runtime/warnings/registry.js';
import type { CheckedFitOptions } from '../fit/options.js';
import type { CrtResult } from '../fit/result.js';
import { provenanceOf, type Recording } from '../trace/recording.js';

/** The trace of a result, with those of its warnings that any other fit would deserve too. */
export function recordingOfResult(result: CrtResult): Recording {
  const { times, intensities, raw, press } = result;
  const warnings = result.warnings.filter(survivesRefit);
  if (raw && !warnings.some(({ code }) => code === 'FRAMES_NOT_CHECKED')) {
    const message =
      'This is a new fit to a stored trace, so its interval leaves out the choice of ROI and of reference skin. Measure the video again for that.';
    warnings.push({ code: 'FRAMES_NOT_CHECKED', message });
  }
  // An automatic ROI was found for one press, which the frames showed better than its trace does.
  const presses = raw && press && !result.warnings.some(({ code }) => code === 'SEVERAL_PRESSES');
  const seen = presses ? [{ press, fall: 0, clearTime: result.fromTime }] : undefined;
  return { times, intensities, warnings, presses: seen, ...provenanceOf(result) };
}

/** Options that keep a result's method, channel and sense, but for what `asked` changes. */
export function optionsLike({ method, channel, invert }: CrtResult, asked: CheckedFitOptions): CheckedFitOptions {
  return { method, channel, ...(invert && { invert }), ...asked };
}

/** The same, and they keep its window unless another is asked for. */
export function optionsWithWindow(stored: CrtResult, asked: CheckedFitOptions): CheckedFitOptions {
  const { fromTime, toTime } = stored;
  const keep = (asked.fromTime ?? asked.toTime ?? asked.sliceMethod) === undefined;
  return optionsLike(stored, { ...(keep && { fromTime, toTime, sliceMethod: 'by time' }), ...asked });
}
