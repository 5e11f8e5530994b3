import { describeValue, invalidInput, PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { readOptions, type Rules } from '../../../runtime/options.js';
import { startTask, taskRules, type TaskOptions } from '../../../runtime/tasks/task.js';
import { flagColumnOf, INTERPOLATED, rowsWhere, takeRows } from '../../../table/columns.js';
import { EPOCH_TIME, Epochs, type Epoch } from '../../../table/epochs.js';
import { columnsByPart, partnerOf, timeParts } from '../../../table/parts.js';
import { streamArgument, type Stream } from '../../../table/stream.js';
import { names, Table } from '../../../table/table.js';
import { columnsOf, epochColumns, inPart, labelsOfEpoch, partColumns, warningIf } from '../results.js';
import {
  blinkSpans,
  blinkWarnings,
  filledFlags,
  measuredValues,
  ownRows,
  validityRules,
  type ValidityOptions,
} from '../stream-input.js';
import { cleanAt, cleaningRules, type CleaningOptions, type CleanTrace } from './clean.js';
import { lightReflex, reflexRules, type LightReflex, type ReflexOptions } from './light-reflex.js';

export interface PupilColumnOptions {
  /** Default: the columns `pupil diameter …` in mm, or else those in other units. */
  columns?: string | readonly string[];
}

export interface CleanPupilsOptions extends CleaningOptions, ValidityOptions, PupilColumnOptions {}
export interface LightReflexesOptions extends ReflexOptions, PupilColumnOptions, TaskOptions {}

export const cleanPupilsRules: Rules<CleanPupilsOptions> = { ...cleaningRules, ...validityRules, columns: names };

const unitOf = (column: string): string => /\[([^[]*)\]$/.exec(column)?.[1] ?? 'units';

export function diameterColumns(stream: Stream): string[] {
  const all = stream.columns.filter((name) => name.startsWith('pupil diameter') && !name.endsWith(INTERPOLATED));
  const inMm = all.filter((name) => unitOf(name) === 'mm');
  return inMm.length > 0 ? inMm : all;
}

function chosenColumns(stream: Stream, asked: PupilColumnOptions['columns']): string[] {
  const columns = [asked ?? diameterColumns(stream)].flat();
  for (const name of columns) stream.numbers(name);
  if (columns.length > 0) return columns;
  throw new PhysiolensError(
    'NOT_FOUND',
    `There is no column "pupil diameter …". Choose among: ${stream.columns.join(', ')}.`,
  );
}

const countOnes = (flags: Float64Array): number => flags.reduce((sum, flag) => sum + flag, 0);

function gapWarnings(column: string, { diameters, interpolated, dropped }: CleanTrace): Warning[] {
  const [filled, missing] = [countOnes(interpolated), diameters.filter(Number.isNaN).length];
  const of = `of ${diameters.length} values of "${column}"`;
  return [
    ...warningIf(
      dropped.range > diameters.length / 4,
      'OUT_OF_RANGE',
      `${dropped.range} ${of} are no possible diameter. Check their unit, or set range.`,
    ),
    ...warningIf(filled + missing > 0, 'PUPIL_GAPS', `${filled} ${of} were filled in, and ${missing} are missing.`),
  ];
}

type Dropped = CleanTrace['dropped'];

const added = (a: Dropped, b: Dropped): Dropped => ({
  missing: a.missing + b.missing,
  blink: a.blink + b.blink,
  range: a.range + b.range,
  speed: a.speed + b.speed,
  gapEdge: a.gapEdge + b.gapEdge,
});

/** Each column's trace, for samples of one recording on one clock. */
function cleanedTraces(
  stream: Stream,
  columns: readonly string[],
  options: CleanPupilsOptions,
): [string, CleanTrace][] {
  const [{ times }, blinks] = [stream, blinkSpans(stream, options.blinks)];
  return columns.map((column) => {
    const rows = rowsWhere(stream.length, ownRows(stream, column) ?? (() => true));
    const { range = unitOf(column) === 'mm' ? ([1.5, 9] as const) : undefined } = options;
    const values = takeRows(measuredValues(stream, column, options), rows);
    return [column, cleanAt(takeRows(times, rows), values, times, { ...options, range, blinks })];
  });
}

function columnsOfTraces(stream: Stream, traces: readonly [string, CleanTrace][]): Map<string, Float64Array> {
  const flags = new Map<string, Float64Array>();
  if (stream.has(INTERPOLATED)) flags.set(INTERPOLATED, stream.numbers(INTERPOLATED));
  for (const [column, { interpolated }] of traces) {
    for (const name of [flagColumnOf(column), INTERPOLATED])
      flags.set(name, flags.get(name)?.map((flag, row) => interpolated[row] || flag) ?? interpolated);
  }
  return new Map([...traces.map(([column, { diameters }]) => [column, diameters] as const), ...flags]);
}

/**
 * Cleans each pupil diameter as `cleanPupilTrace` does. Rows and other columns stay. A column such as
 * `pupil diameter left interpolated` marks what was filled in, `interpolated` does so for any of them, and
 * `metadata.pupilCleaning` counts what each step dropped. Each recording, and each stretch between the jumps of a clock,
 * is cleaned by itself.
 */
export function cleanPupils(eyeStates: Stream, options?: CleanPupilsOptions): Stream {
  const checked = readOptions('eye.cleanPupils', options, cleanPupilsRules);
  const stream = streamArgument(eyeStates, 'eye.cleanPupils');
  const unknown = !checked.blinks && !['blink id', 'confidence', INTERPOLATED].some((name) => stream.has(name));
  const warnings = warningIf(
    unknown,
    'BLINKS_UNKNOWN',
    'No blinks were given, so only those that show as gaps or outliers were removed.',
  );
  const columns = chosenColumns(stream, checked.columns);
  const counts = new Map<string, Dropped>();
  const parts = timeParts(stream);
  const cleaned = columnsByPart(parts, (part) => {
    const blinks = checked.blinks && partnerOf(part, checked.blinks);
    const traces = cleanedTraces(part.table, columns, { ...checked, blinks });
    warnings.push(...blinkWarnings(part.table, blinks));
    for (const [column, trace] of traces) {
      const before = counts.get(column);
      counts.set(column, before ? added(before, trace.dropped) : trace.dropped);
      warnings.push(...inPart(part, parts, gapWarnings(column, trace)));
    }
    return columnsOfTraces(part.table, traces);
  });
  // Where eyes took turns, interpolation would skip missing values, and so close the gaps that were left open here.
  const metadata = {
    pupilCleaning: Object.fromEntries(counts),
    ...(stream.metadata.interleaved === true && { interleaved: false }),
  };
  return stream.withColumns(cleaned, { metadata, warnings, copy: false });
}

/** `lightReflex` for each epoch and pupil, as a table with a row for each. Time zero is the light's onset. */
export async function measureLightReflexes(epochs: Epochs, options?: LightReflexesOptions): Promise<Table> {
  const rules: Rules<LightReflexesOptions> = { ...reflexRules, ...taskRules, columns: names };
  const { columns: asked, signal, onProgress, ...settings } = readOptions('eye.measureLightReflexes', options, rules);
  if (!(epochs instanceof Epochs))
    throw invalidInput(`eye.measureLightReflexes needs epochs, not ${describeValue(epochs)}.`);
  const source = streamArgument(epochs.source, 'eye.measureLightReflexes');
  const columns = chosenColumns(source, asked);
  const unit = unitOf(columns[0]);
  if (columns.some((name) => unitOf(name) !== unit))
    throw invalidInput(`The columns must share one unit: ${columns.join(', ')}.`);
  const step = startTask({ signal, onProgress }, epochs.length);
  const rows: (LightReflex & { epoch: Epoch<Stream>; column: string })[] = [];
  for (const epoch of epochs) {
    for (const column of columns) {
      const own = ownRows(epoch.data, column);
      const data = own ? epoch.data.filter(own) : epoch.data;
      const interpolated = filledFlags(data, column);
      const reflex = await lightReflex(data.numbers(EPOCH_TIME), data.numbers(column), {
        ...settings,
        interpolated,
      });
      rows.push({ ...reflex, epoch, column });
    }
    await step(epoch.index + 1);
  }
  const incomplete = rows.filter(({ status }) => status !== 'complete').length;
  const raw = columns.some((name) => !source.has(flagColumnOf(name)));
  const warnings = [
    ...epochs.warnings,
    ...warningIf(
      raw,
      'NOT_CLEANED',
      'The pupils did not go through cleanPupils, so noise and blinks may be taken for the reflex.',
    ),
    ...warningIf(
      incomplete > 0,
      'INCOMPLETE_REFLEXES',
      `${incomplete} of ${rows.length} responses lack some measure. The column "status" says why.`,
    ),
  ];
  const measures = columnsOf(rows, {
    column: 'signal',
    status: 'status',
    baseline: `baseline [${unit}]`,
    latencyS: 'latency [s]',
    amplitude: `amplitude [${unit}]`,
    amplitudePercent: 'amplitude [%]',
    timeToPeakS: 'time to peak [s]',
    meanConstrictionSpeed: `mean constriction speed [${unit}/s]`,
    maxConstrictionSpeed: `max constriction speed [${unit}/s]`,
    meanRedilationSpeed: `mean redilation speed [${unit}/s]`,
    maxRedilationSpeed: `max redilation speed [${unit}/s]`,
    recovery75S: '75% recovery [s]',
    redilationTimeConstantS: 'redilation time constant [s]',
    missingShare: 'share missing',
  });
  return new Table(
    {
      ...partColumns(rows.map(({ epoch }) => labelsOfEpoch(epoch))),
      ...epochColumns(rows.map(({ epoch }) => epoch)),
      ...measures,
    },
    { metadata: source.metadata, warnings },
  );
}
