import { describeValue, invalidInput, PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { readOptions, type Rules } from '../../../runtime/options.js';
import { taskRules, type TaskOptions } from '../../../runtime/tasks/task.js';
import { mergeWarnings } from '../../../runtime/warnings.js';
import { partnerOf, timeParts } from '../../../table/parts.js';
import type { Labels } from '../../../table/row-groups.js';
import { Stream } from '../../../table/stream.js';
import { Table } from '../../../table/table.js';
import { Recording } from '../../recording/model/recording.js';
import { diameterColumns } from '../pupil/tables.js';
import { columnsOf, partColumns, warningIf } from '../results.js';
import { gazeColumns, hasSpace } from '../spaces.js';
import {
  blinkSpans,
  blinkWarnings,
  gazeInDegrees,
  gazeRules,
  measuredValues,
  ownRows,
  type GazeOptions,
} from '../stream-input.js';
import { dataLoss, gapRules, type DataLoss, type GapOptions } from './loss.js';
import { gazePrecision, precisionRules, type Precision, type PrecisionWindowOptions } from './precision.js';

export interface QualityOptions extends GazeOptions, GapOptions, PrecisionWindowOptions, TaskOptions {}

export const qualityRules: Rules<QualityOptions> = { ...gazeRules, ...gapRules, ...precisionRules, ...taskRules };

type Signal = DataLoss & Partial<Precision> & { signal: string };

/** A row that repeats the time of the one before is no new sample. It would double the rate, and halve the noise. */
function distinctSamples(stream: Stream): Stream {
  const { timestamps } = stream;
  return stream.filter((row) => row === 0 || timestamps[row] !== timestamps[row - 1]);
}

function gazeSignal(all: Stream, options: QualityOptions, warnings: Warning[]): Signal[] {
  const stream = distinctSamples(all);
  const present = (['scene', 'norm', 'angles', 'surface'] as const).find((space) => hasSpace(stream, space));
  if (!present) return [];
  const { minGapMs, windowMs, probability } = options;
  const [{ times }, blinks] = [stream, blinkSpans(stream, options.blinks)];
  const inDegrees =
    hasSpace(stream, 'angles') || (stream.camera && present === 'scene') || options.space || options.unitsPerDegree;
  const input = inDegrees ? gazeInDegrees(stream, options) : undefined;
  warnings.push(
    ...warningIf(!input, 'NO_DEGREES', 'The gaze has no angles and no camera, so its precision needs unitsPerDegree.'),
  );
  const [x, y] = gazeColumns(input?.stream ?? stream, input?.space ?? present).map((name) =>
    measuredValues(input?.stream ?? stream, name, options),
  );
  const loss = dataLoss(
    times,
    x.map((value, row) => value + y[row]),
    { minGapMs, blinks },
  );
  return [
    { signal: 'gaze', ...loss, ...(input && gazePrecision(times, input.gaze, { windowMs, probability, blinks })) },
  ];
}

function pupilSignals(stream: Stream, options: QualityOptions): Signal[] {
  return diameterColumns(stream).map((signal) => {
    const own = ownRows(stream, signal);
    const samples = distinctSamples(own ? stream.filter(own) : stream);
    const sizes = measuredValues(samples, signal, options).map((size) => (size > 0 ? size : NaN));
    const blinks = blinkSpans(samples, options.blinks);
    return { signal, ...dataLoss(samples.times, sizes, { minGapMs: options.minGapMs, blinks }) };
  });
}

/** The rows for one stream: those of each recording, section and clock in it. */
function signalsOf(
  stream: Stream,
  options: QualityOptions,
  warnings: Warning[],
): (Signal & { gapCount: number; labels: Labels })[] {
  const blinksKnown =
    options.blinks !== undefined || (stream.has('blink id') && stream.numbers('blink id').some(Number.isFinite));
  return timeParts(stream).flatMap((part) => {
    const settings = { ...options, blinks: options.blinks && partnerOf(part, options.blinks) };
    warnings.push(...blinkWarnings(part.table, settings.blinks));
    return [...gazeSignal(part.table, settings, warnings), ...pupilSignals(part.table, settings)].map((row) => ({
      ...row,
      blinkShare: blinksKnown ? row.blinkShare : NaN,
      gapCount: row.gaps.length,
      labels: part.labels,
    }));
  });
}

/**
 * Loss, gaps, rates and precision, with a row for the gaze and one for each pupil of a recording or stream. Each
 * recording in a stream, and each stretch between the jumps of a clock, has rows of its own.
 */
export async function dataQuality(source: Recording | Stream, options?: QualityOptions): Promise<Table> {
  const { signal, onProgress, ...settings } = readOptions('eye.dataQuality', options, qualityRules);
  const streams: Stream[] = [];
  if (source instanceof Recording) {
    for (const name of ['gaze', 'eyeStates'] as const)
      if (source.has(name)) streams.push(await source[name]({ signal, onProgress }));
    if (source.has('blinks')) settings.blinks ??= await source.blinks({ signal });
  } else if (source instanceof Stream) streams.push(source);
  else throw invalidInput(`eye.dataQuality needs a recording or a stream, not ${describeValue(source)}.`);

  const warnings = [source, ...streams].flatMap((part) => part.warnings);
  const signals = streams.flatMap((stream) => signalsOf(stream, settings, warnings));
  if (signals.length === 0)
    throw new PhysiolensError('NOT_FOUND', 'There is neither gaze nor a pupil diameter to judge.');
  const columns = columnsOf(signals, {
    signal: 'signal',
    samples: 'samples',
    durationS: 'duration [s]',
    rateHz: 'rate [Hz]',
    effectiveRateHz: 'effective rate [Hz]',
    lostShare: 'share lost',
    absentShare: 'share absent',
    blinkShare: 'share in blinks',
    invalidShare: 'share invalid',
    gapCount: 'gap count',
    longestGapS: 'longest gap [s]',
    rmsS2sDeg: 'RMS-S2S [deg]',
    bceaDeg2: 'BCEA [deg^2]',
  });
  return new Table(
    { ...partColumns(signals.map(({ labels }) => labels)), ...columns },
    { metadata: streams[0].metadata, warnings: mergeWarnings(warnings) },
  );
}
