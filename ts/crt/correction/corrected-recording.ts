import type { Roi } from '../../media/picture/region.js';
import type { Warning } from '../../runtime/errors.js';
import type { Film } from '../film/film.js';
import type { FilmedRecording } from '../fit/fit.js';
import { plateauEnd } from '../trace/plateau.js';
import type { FoundPress } from '../trace/recording.js';
import { indexAt } from '../trace/series.js';
import { fitCorrected } from './corrected-fit.js';
import { intensitiesOf, joinedSamples, type CorrectedTrace } from './corrected-trace.js';
import { fallAfter } from './refill-left.js';

/** What a recording says of its source. */
export interface Origin {
  readonly warnings: readonly Warning[];
  readonly fps?: number;
}

/** The skin comes into view a moment before the last of the pressure is off it. */
const LIFTING_SECONDS = 0.15;

function foundPress(trace: CorrectedTrace, times: Float64Array, green: Float64Array): FoundPress {
  const { releaseTime, endTime } = trace.press;
  // Glass may lift without a sign in the frames, so there the curve tells when.
  const knee = trace.seenThrough
    ? plateauEnd(times, green, indexAt(times, releaseTime - 1.5), indexAt(times, endTime), 0)
    : undefined;
  const press = knee === undefined ? trace.press : { ...trace.press, releaseTime: times[knee] };
  const lifted = times[indexAt(times, (knee === undefined ? trace.bareTime : times[knee]) + LIFTING_SECONDS)];
  const clearTime = trace.clearTime > trace.bareTime ? Math.max(trace.clearTime, lifted) : lifted;
  return { press, clearTime, fall: fallAfter(times, green, { ...press, releaseTime: clearTime }) };
}

/** Makes one recording of the traces of one ROI. `seen` is whether their presses were seen in the frames. */
export function correctedRecording(
  film: Film,
  traces: readonly CorrectedTrace[],
  { roi, seen, fps, warnings }: Origin & { roi: Roi; seen: boolean },
): FilmedRecording {
  const samples = joinedSamples(traces);
  const times = Float64Array.from(samples, ({ time }) => time);
  const intensities = intensitiesOf(samples, ({ level }) => level);
  const message =
    'There is too little unpressed skin around the ROI, so the light was read from the background. That takes out ' +
    "exposure, but not the hand's shadow. Film more of the limb.";
  return {
    times,
    intensities,
    roi,
    fps,
    warnings: [
      ...warnings,
      ...(traces.every((trace) => trace.referenceIsSkin) ? [] : [{ code: 'NO_REFERENCE_SKIN', message }]),
    ],
    raw: intensitiesOf(samples, ({ raw }) => raw),
    tracking: {
      x: Float64Array.from(samples, ({ x }) => x),
      y: Float64Array.from(samples, ({ y }) => y),
      size: [traces[0].roi[2], traces[0].roi[3]],
      reference: traces[0].reference,
    },
    presses: seen ? traces.map((trace) => foundPress(trace, times, intensities.g)) : undefined,
    fitFilmed: (recording, window) => fitCorrected(recording, samples, window, film.isCompressed),
  };
}
