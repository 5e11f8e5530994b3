import { nanMean } from '../../../numeric/statistics.js';
import { invalidInput, type Warning } from '../../../runtime/errors.js';
import { oneOf, readOptions, type Rules } from '../../../runtime/options.js';
import { mergeWarnings } from '../../../runtime/warnings.js';
import { DURATION, END, START } from '../../../table/columns.js';
import { countingIds, durationsBetween, Events } from '../../../table/events.js';
import { partnerOf, stackParts, timeParts } from '../../../table/parts.js';
import { streamArgument, type Stream } from '../../../table/stream.js';
import { NS_PER_S, toNanoseconds } from '../../../table/timestamps.js';
import { deviceOf, isHeadWorn, PIXELS_PER_DEGREE } from '../device.js';
import { headMotionRule, sceneVelocity } from '../head/scene-velocity.js';
import { aboutPart, warningIf } from '../results.js';
import { blankSpans, type Span } from '../series.js';
import { FIXATION_COLUMNS, gazeColumns, hasSpace, type GazeSpace } from '../spaces.js';
import {
  blinkSpans,
  blinkWarnings,
  gazeInDegrees,
  gazeRules,
  measuredValues,
  type GazeOptions,
} from '../stream-input.js';
import { adaptive, adaptiveRules, type AdaptiveOptions } from './adaptive.js';
import { idt, idtRules, type IdtOptions } from './idt.js';
import { ivt, ivtRules, type IvtOptions } from './ivt.js';
import type { Fixation } from './stretches.js';

export const FIXATION_METHODS = ['adaptive', 'ivt', 'idt'] as const;

export interface FixationOptions extends GazeOptions, IvtOptions, IdtOptions, AdaptiveOptions {
  /**
   * `'adaptive'` is made for head-worn trackers. `'ivt'` and `'idt'` are plain thresholds of velocity and of dispersion.
   * Default: `'ivt'`, with a warning where the gaze is from a head-worn tracker.
   */
  method?: 'adaptive' | 'ivt' | 'idt';
  /** For the adaptive method: the stream of `recording.imu()` or of `sceneMotion`. Default: the head is taken as still. */
  headMotion?: Stream;
}

const METHOD_RULES = { adaptive: { ...adaptiveRules, headMotion: headMotionRule }, ivt: ivtRules, idt: idtRules };

export const fixationRules: Rules<FixationOptions> = {
  ...gazeRules,
  ...METHOD_RULES.ivt,
  ...METHOD_RULES.idt,
  ...METHOD_RULES.adaptive,
  method: oneOf(...FIXATION_METHODS),
};

/** Streams start at different times, so a little of the gaze always lacks the head's motion. */
const MAX_UNKNOWN_SHARE = 0.1;

/** Checks the options, and that none is meant for another method. */
export function readFixationOptions(options: FixationOptions | undefined): FixationOptions {
  const checked = readOptions('eye.detectFixations', options, fixationRules);
  const { method = 'ivt' } = checked;
  const stray = Object.keys(checked).find((name) => !(name in { ...gazeRules, ...METHOD_RULES[method], method }));
  if (stray) throw invalidInput(`${stray} is not an option of the method "${method}".`);
  return checked;
}

interface Detection {
  /** With any angles that had to be computed. */
  readonly stream: Stream;
  readonly found: Fixation[];
  readonly settings: AdaptiveOptions & { readonly space: GazeSpace };
  readonly warnings: Warning[];
}

function byAdaptive(gaze: Stream, options: FixationOptions, blinks: Span[]): Detection {
  const { headMotion, minConfidence } = options;
  const device = deviceOf(gaze) ?? (hasSpace(gaze, 'angles') || gaze.camera ? undefined : options.preset);
  // The presets were tuned on their device's own pixels.
  const inPixels = device && options.unitsPerDegree === undefined && (options.space ?? 'scene') === 'scene';
  const units = inPixels ? { space: 'scene' as const, unitsPerDegree: PIXELS_PER_DEGREE[device] } : options;
  const { stream, space, gaze: degrees, perDegree } = gazeInDegrees(gaze, { ...units, minConfidence });
  const settings = { preset: device ?? 'neon', ...limitsOf<AdaptiveOptions>(options, adaptiveRules) };
  const scene = headMotion && sceneVelocity(stream, headMotion, space, device ?? settings.preset);
  const found = adaptive(stream.times, degrees, {
    ...settings,
    blinks,
    sceneVelocity: scene && { x: scene.x.map((v) => v / perDegree[0]), y: scene.y.map((v) => v / perDegree[1]) },
  });
  const unknownShare = scene?.unknownShare ?? 0;
  const warnings = warningIf(
    unknownShare > MAX_UNKNOWN_SHARE,
    'HEAD_MOTION_GAPS',
    `The head's motion is unknown for ${(100 * unknownShare).toFixed(0)}% of the gaze, where the head was taken as still.`,
  );
  return { stream, found, settings: { space, ...settings }, warnings };
}

function byThreshold(gaze: Stream, options: FixationOptions, blinks: Span[]): Detection {
  const { stream, space, gaze: degrees } = gazeInDegrees(gaze, options);
  const limits = limitsOf<IvtOptions & IdtOptions>(options, { ...ivtRules, ...idtRules });
  const found = (options.method === 'idt' ? idt : ivt)(stream.times, degrees, { ...limits, blinks });
  return { stream, found, settings: { space, ...limits }, warnings: [] };
}

function limitsOf<Limits>(options: FixationOptions, rules: Rules<Limits>): Limits {
  return Object.fromEntries(Object.entries(options).filter(([name]) => name in rules)) as Limits;
}

function doubtsAbout(found: readonly Fixation[], stream: Stream): Warning[] {
  const share = found.reduce((sum, { startS, endS }) => sum + endS - startS, 0) / stream.durationS;
  const bridged = found.filter(({ missingS }) => missingS > 0).length;
  const rateHz = stream.medianRateHz;
  return [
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
}

/** For gaze of one recording, on one clock. Its warnings are only those of the detection. */
function fixationsOf(gaze: Stream, options: FixationOptions): Events {
  const { method = 'ivt' } = options;
  const blinks = blinkSpans(gaze, options.blinks);
  const { stream, found, settings, warnings } = (method === 'adaptive' ? byAdaptive : byThreshold)(
    gaze,
    options,
    blinks,
  );
  const starts = BigInt64Array.from(found, ({ firstRow }) => stream.timestamps[firstRow]);
  const ends = BigInt64Array.from(found, ({ endS }) => stream.timestamps[0] + toNanoseconds(endS, NS_PER_S));
  const { times } = stream;
  const positions = (['scene', 'angles', 'norm', 'surface'] as const)
    .filter((space) => hasSpace(stream, space))
    .flatMap((space) =>
      gazeColumns(stream, space).map((name, axis) => {
        const values = measuredValues(stream, name, options);
        blankSpans(times, values, blinks);
        const means = Float64Array.from(found, ({ firstRow, lastRow }) => nanMean(values, firstRow, lastRow + 1));
        return [FIXATION_COLUMNS[space][axis], means] as const;
      }),
    );
  const open = new Float64Array(stream.length);
  blankSpans(times, open, blinks);
  const blinking = open.map((flag) => Number(Number.isNaN(flag)));
  const inBlinks = Float64Array.from(found, ({ firstRow, lastRow }) => nanMean(blinking, firstRow, lastRow + 1));
  return new Events(
    [
      ['fixation id', countingIds(found.length)],
      [START, starts],
      [END, ends],
      [DURATION, durationsBetween(starts, ends)],
      ...positions,
      ['missing [ms]', Float64Array.from(found, ({ missingS }) => Math.round(missingS * 1e9) / 1e6)],
      ...(method === 'adaptive' ? [['share in blinks', inBlinks] as const] : []),
    ],
    {
      metadata: { ...stream.metadata, fixationDetection: { method, ...settings } },
      warnings: [...stream.warnings.slice(gaze.warnings.length), ...warnings, ...doubtsAbout(found, stream)],
      copy: false,
    },
  );
}

/**
 * Finds fixations in a gaze stream. They have Pupil Cloud's columns, a mean position in every space that the stream has,
 * and `missing [ms]`, the time within each for which there are no samples. The adaptive method adds `share in
 * blinks`; a fixation that lies wholly in a blink has no position. Gaze of several recordings, or whose clock
 * jumps, is taken part by part, and the result has the columns that say which.
 */
export function detectFixations(gaze: Stream, options?: FixationOptions): Events {
  const checked = readFixationOptions(options);
  const { blinks, headMotion } = checked;
  const parts = timeParts(streamArgument(gaze, 'eye.detectFixations'));
  const stacked = stackParts(parts, (part) => {
    const partners = {
      blinks: blinks && partnerOf(part, blinks),
      headMotion: headMotion && partnerOf(part, headMotion),
    };
    return aboutPart(part, parts, fixationsOf(part.table, { ...checked, ...partners }));
  });
  const warnings = mergeWarnings(
    gaze.warnings,
    parts.flatMap((part) => blinkWarnings(part.table, blinks && partnerOf(part, blinks))),
    headMotion?.warnings ?? [],
    stacked.options.warnings ?? [],
    warningIf(
      checked.method === undefined && isHeadWorn(gaze),
      'FIXATION_METHOD',
      'The default method, "ivt", splits the fixations of a head-worn tracker. Choose the method "adaptive", or name "ivt" to keep it.',
    ),
  );
  return new Events(stacked.columns, { ...stacked.options, warnings });
}
