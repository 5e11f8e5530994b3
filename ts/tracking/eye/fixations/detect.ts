import { nanMean } from '../../../numeric/statistics.js';
import { invalidInput } from '../../../runtime/errors.js';
import { oneOf, readOptions, type Rules } from '../../../runtime/options.js';
import { mergeWarnings } from '../../../runtime/warnings.js';
import { DURATION, END, START } from '../../../table/columns.js';
import { countingIds, durationsBetween, Events } from '../../../table/events.js';
import { streamArgument, type Stream } from '../../../table/stream.js';
import { NS_PER_S, toNanoseconds } from '../../../table/timestamps.js';
import { warningIf } from '../results.js';
import {
  blinkSpans,
  blinkWarnings,
  GAZE_COLUMNS,
  gazeInDegrees,
  gazeRules,
  hasSpace,
  measuredValues,
  type GazeOptions,
} from '../stream-input.js';
import { idt, idtRules, type IdtOptions } from './idt.js';
import { ivt, ivtRules, type IvtOptions } from './ivt.js';

export interface FixationOptions extends GazeOptions, IvtOptions, IdtOptions {
  /** By a threshold of velocity or of dispersion. Default: `'ivt'`. */
  method?: 'ivt' | 'idt';
}

const rules: Rules<FixationOptions> = { ...gazeRules, ...ivtRules, ...idtRules, method: oneOf('ivt', 'idt') };

/** Checks the options, and that none is meant for the other method. */
export function readFixationOptions(options: FixationOptions | undefined): FixationOptions {
  const checked = readOptions('eye.detectFixations', options, rules);
  const { method = 'ivt' } = checked;
  const [own, other] = method === 'ivt' ? [ivtRules, idtRules] : [idtRules, ivtRules];
  const stray = Object.keys(checked).find((name) => name in other && !(name in own));
  if (stray) throw invalidInput(`${stray} is not an option of the method "${method}".`);
  return checked;
}

/**
 * Finds fixations in a gaze stream. They have Pupil Cloud's columns, a mean position in every space that the stream has,
 * and `missing [ms]`, the time within each for which there are no samples.
 */
export function detectFixations(gaze: Stream, options?: FixationOptions): Events {
  const { method = 'ivt', blinks, minConfidence, space, unitsPerDegree, ...limits } = readFixationOptions(options);
  const input = gazeInDegrees(streamArgument(gaze, 'eye.detectFixations'), { minConfidence, space, unitsPerDegree });
  const { stream } = input;
  const found = (method === 'ivt' ? ivt : idt)(stream.times, input.gaze, {
    ...limits,
    blinks: blinkSpans(stream, blinks),
  });

  const starts = BigInt64Array.from(found, ({ firstRow }) => stream.timestamps[firstRow]);
  const ends = BigInt64Array.from(found, ({ endS }) => stream.timestamps[0] + toNanoseconds(endS, NS_PER_S));
  const positions = (['scene', 'angles', 'norm', 'surface'] as const)
    .flatMap((one) => (hasSpace(stream, one) ? GAZE_COLUMNS[one] : []))
    .map((name) => {
      const values = measuredValues(stream, name, { minConfidence });
      const means = Float64Array.from(found, ({ firstRow, lastRow }) => nanMean(values, firstRow, lastRow + 1));
      return [name.replace(/^gaze/, 'fixation'), means] as const;
    });

  const share = found.reduce((sum, { startS, endS }) => sum + endS - startS, 0) / stream.durationS;
  const [bridged, rateHz] = [found.filter(({ missingS }) => missingS > 0).length, stream.medianRateHz];
  const warnings = [
    ...mergeWarnings(stream.warnings, blinkWarnings(stream, blinks)),
    ...warningIf(
      rateHz < 25,
      'LOW_SAMPLE_RATE',
      `At ${rateHz.toFixed(1)} Hz, saccades fall between samples, so fixations are unreliable.`,
    ),
    ...warningIf(
      bridged > 0,
      'GAPS_IN_FIXATIONS',
      `${bridged} of ${found.length} fixations go on across a short gap. See the column "missing [ms]".`,
    ),
    ...warningIf(
      share < 0.5,
      'FEW_FIXATIONS',
      `Fixations cover only ${(100 * share).toFixed(0)}% of the time. Much gaze is missing, or it is too noisy or moves too much for the threshold.`,
    ),
  ];
  return new Events(
    [
      ['fixation id', countingIds(found.length)],
      [START, starts],
      [END, ends],
      [DURATION, durationsBetween(starts, ends)],
      ...positions,
      ['missing [ms]', Float64Array.from(found, ({ missingS }) => Math.round(missingS * 1e9) / 1e6)],
    ],
    {
      metadata: { ...stream.metadata, fixationDetection: { method, space: input.space, ...limits } },
      warnings,
      copy: false,
    },
  );
}
