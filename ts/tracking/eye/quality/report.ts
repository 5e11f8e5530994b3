import { describeValue, invalidInput, PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { readOptions, type Rules } from '../../../runtime/options.js';
import { taskRules, type TaskOptions } from '../../../runtime/tasks/task.js';
import { mergeWarnings } from '../../../runtime/warnings.js';
import { rowsWhere, takeRows } from '../../../table/columns.js';
import { Stream } from '../../../table/stream.js';
import { Table } from '../../../table/table.js';
import { Recording } from '../../recording/model/recording.js';
import { diameterColumns } from '../pupil/tables.js';
import { columnsOf, warningIf } from '../results.js';
import {
  blinkSpans,
  blinkWarnings,
  GAZE_COLUMNS,
  gazeInDegrees,
  gazeRules,
  hasSpace,
  measuredValues,
  ownRows,
  type GazeOptions,
} from '../stream-input.js';
import { dataLoss, gapRules, type DataLoss, type GapOptions } from './loss.js';
import { gazePrecision, precisionRules, type Precision, type PrecisionWindowOptions } from './precision.js';

export interface QualityOptions extends GazeOptions, GapOptions, PrecisionWindowOptions, TaskOptions {}

export const qualityRules: Rules<QualityOptions> = { ...gazeRules, ...gapRules, ...precisionRules, ...taskRules };

type Signal = DataLoss & Partial<Precision> & { signal: string };

function gazeSignal(stream: Stream, options: QualityOptions, warnings: Warning[]): Signal[] {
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
  const [x, y] = GAZE_COLUMNS[input?.space ?? present].map((name) =>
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
    const rows = rowsWhere(stream.length, ownRows(stream, signal) ?? (() => true));
    const sizes = takeRows(measuredValues(stream, signal, options), rows).map((size) => (size > 0 ? size : NaN));
    const blinks = blinkSpans(stream, options.blinks);
    return { signal, ...dataLoss(takeRows(stream.times, rows), sizes, { minGapMs: options.minGapMs, blinks }) };
  });
}

/** Loss, gaps, rates and precision, with a row for the gaze and one for each pupil of a recording or stream. */
export async function dataQuality(source: Recording | Stream, options?: QualityOptions): Promise<Table> {
  const { signal, onProgress, ...settings } = readOptions('eye.dataQuality', options, qualityRules);
  const streams: Stream[] = [];
  if (source instanceof Recording) {
    for (const name of ['gaze', 'eyeStates'] as const)
      if (source.has(name)) streams.push(await source[name]({ signal, onProgress }));
    if (source.has('blinks')) settings.blinks ??= await source.blinks({ signal });
  } else if (source instanceof Stream) streams.push(source);
  else throw invalidInput(`eye.dataQuality needs a recording or a stream, not ${describeValue(source)}.`);

  const inherited = [
    ...[source, ...streams].flatMap((part) => part.warnings),
    ...streams.slice(0, 1).flatMap((stream) => blinkWarnings(stream, settings.blinks)),
  ];
  const warnings = mergeWarnings(inherited);
  const signals = streams.flatMap((stream) => {
    const blinksKnown =
      settings.blinks !== undefined || (stream.has('blink id') && stream.numbers('blink id').some(Number.isFinite));
    return [...gazeSignal(stream, settings, warnings), ...pupilSignals(stream, settings)].map((row) => ({
      ...row,
      blinkShare: blinksKnown ? row.blinkShare : NaN,
      gapCount: row.gaps.length,
    }));
  });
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
  return new Table(columns, { metadata: streams[0].metadata, warnings });
}
