import type { Points } from '../../numeric/camera-model.js';
import { describeValue, invalidInput, type Warning } from '../../runtime/errors.js';
import { boolean, readOptions, type Rules } from '../../runtime/options.js';
import type { Column } from '../../table/columns.js';
import { Events } from '../../table/events.js';
import { GAZE } from '../../table/gaze-angles.js';
import { columnsByPart, partnerOf, requireOnePart, timeParts, type Part } from '../../table/parts.js';
import { Stream } from '../../table/stream.js';
import type { Table } from '../../table/table.js';
import { countBefore, risingTimestamps } from '../../table/timestamps.js';
import { mappingErrorWarnings } from './accuracy/warnings.js';
import { inTurn } from './inputs/by-part.js';
import {
  BRIDGED,
  FIXATION_IN_SCENE,
  FIXATION_ON_SURFACE,
  GAZE_ON_SURFACE,
  HOMOGRAPHY,
  MAPPING_ERROR,
  named,
} from './inputs/columns.js';
import { streamWith } from './inputs/rules.js';
import { homographiesArgument, mapChecked, mapRules, type MapOptions } from './map-points.js';
import { sampleChoiceRules, samplesInUse, type SampleChoice } from './samples-in-use.js';

/** Options of `mapGaze`. */
export interface MapGazeOptions extends MapOptions {
  /** Replace surface columns that are already there. Default: false, which makes that an error. */
  overwrite?: boolean;
}

/** Options of `mapFixations`. */
export interface MapFixationsOptions extends MapGazeOptions, SampleChoice {}

const rules: Rules<MapGazeOptions> = { ...mapRules, overwrite: boolean };

const NOTHING_MAPPED = {
  code: 'NOTHING_MAPPED',
  message:
    'Nothing could be mapped, since no located frame is near enough in time. Are both tables from one recording?',
};

type Timed = Table & { readonly timestamps: BigInt64Array };

/** What is added to one part of a table. */
interface Added {
  readonly columns: Record<string, Float64Array>;
  readonly warnings?: readonly Warning[];
}

const pointsOf = (table: Table, [x, y]: readonly string[]): Points => ({ x: table.numbers(x), y: table.numbers(y) });

function checkFree(table: Table, [column]: readonly string[], overwrite = false): void {
  if (table.has(column) && !overwrite)
    throw invalidInput(`There is a column "${column}" already. Pass overwrite: true to replace it.`);
}

/** Time alone tells recordings and clocks apart only where they do not overlap. */
function checkUnambiguous(parts: readonly Part<Timed>[], source: Stream): void {
  if (parts.length === 1 || source.length === 0) return;
  const spans = parts
    .filter((part) => part.table.length > 0 && partnerOf(part, source).length === source.length)
    .map(({ table: { timestamps }, labels }) => ({
      // Sections of one recording are seen by one camera.
      owner: [labels.get('recording id'), labels.get('clock index')].join(),
      first: timestamps[0] > source.timestamps[0] ? timestamps[0] : source.timestamps[0],
      last: timestamps[timestamps.length - 1],
    }))
    .filter(({ first, last }) => first <= last && first <= source.timestamps[source.length - 1]);
  if (!spans.some((a) => spans.some((b) => a.owner !== b.owner && a.first <= b.last && b.first <= a.last))) return;
  throw invalidInput(
    'The table holds several recordings or clocks that overlap in time, and what it is mapped with does not say which ' +
      'it belongs to. Take each by itself, with byRecording() or byClock().',
  );
}

/** Maps each recording and clock of a table with its own rows of `source`. `xColumn` is among the added columns. */
async function mapByPart<T extends Timed>(
  table: T,
  source: Stream,
  xColumn: string,
  work: (part: T, partner: Stream) => Promise<Added> | Added,
): Promise<T> {
  const parts = timeParts<T>(table);
  checkUnambiguous(parts, source);
  const addedTo = await inTurn(parts, async (part) => {
    const partner = partnerOf(part, source);
    requireOnePart(partner, 'Mapping a table that does not name its recording and clock');
    return work(part.table, partner);
  });
  const columns = columnsByPart(parts, (part) => new Map<string, Column>(Object.entries(addedTo(part).columns)));
  const explained = source.warnings.some(({ code }) => code === 'NOT_LOCATED' || code === NOTHING_MAPPED.code);
  const nothing = !explained && table.length > 0 && (columns.get(xColumn) as Float64Array).every(Number.isNaN);
  const warnings = [
    ...source.warnings,
    ...parts.flatMap((part) => addedTo(part).warnings ?? []),
    ...(nothing ? [NOTHING_MAPPED] : []),
  ];
  const kinds = columns.has(BRIDGED) ? ({ [BRIDGED]: 'label' } as const) : undefined;
  return table.withColumns(columns, { warnings, kinds, copy: false });
}

/**
 * Adds `gaze x [surface coord]` and `gaze y [surface coord]` to every sample, from the homographies before and after
 * it. It also adds the estimated `mapping error [surface coord]`, and `bridged`, which is 1 for a sample between frames
 * in which the surface was not located. There, a sample is `NaN` unless the head is known to have moved evenly.
 */
export async function mapGaze(gaze: Stream, homographies: Stream, options?: MapGazeOptions): Promise<Stream> {
  const checked = readOptions('surface.mapGaze', options, rules);
  streamWith(gaze, GAZE, 'gaze must be a stream of gaze in scene pixels');
  checkFree(gaze, GAZE_ON_SURFACE, checked.overwrite);
  return mapByPart(gaze, homographiesArgument(homographies), GAZE_ON_SURFACE[0], async (part, partner) => {
    const mapped = await mapChecked(part.timestamps, pointsOf(part, GAZE), partner, checked, gaze.camera);
    const columns = named(
      [...GAZE_ON_SURFACE, MAPPING_ERROR, BRIDGED],
      [mapped.x, mapped.y, mapped.error, new Float64Array(mapped.bridged)],
    );
    return { columns, warnings: mappingErrorWarnings(mapped) };
  });
}

/** As in Pupil Cloud, a fixation holds its start and not its end. */
function meansOver(fixations: Events, gaze: Stream, choice: SampleChoice): Added {
  const { x, y } = pointsOf(gaze, GAZE_ON_SURFACE);
  const inUse = samplesInUse(gaze, choice);
  const ends = fixations.endTimestamps;
  const spans = Array.from(fixations.timestamps, (start, i) => {
    const first = countBefore(gaze.timestamps, start);
    const all = Array.from({ length: countBefore(gaze.timestamps, ends[i]) - first }, (_, k) => first + k);
    return { all, used: all.filter((row) => inUse[row] && !Number.isNaN(x[row] + y[row])) };
  });
  const meanOf = (name: string): Float64Array => {
    const values = gaze.has(name) ? gaze.numbers(name) : undefined;
    return Float64Array.from(
      spans,
      ({ used }) => used.reduce((sum, row) => sum + (values?.[row] ?? NaN), 0) / used.length,
    );
  };
  const columns = {
    ...named(FIXATION_ON_SURFACE, GAZE_ON_SURFACE.map(meanOf)),
    'share mapped': Float64Array.from(spans, ({ all, used }) => used.length / Math.max(all.length, 1)),
    'share left out': Float64Array.from(
      spans,
      ({ all }) => all.filter((row) => !inUse[row]).length / Math.max(all.length, 1),
    ),
    'share bridged': meanOf(BRIDGED),
    [MAPPING_ERROR]: meanOf(MAPPING_ERROR),
  };
  return { columns };
}

async function atMiddles(fixations: Events, homographies: Stream, options: MapOptions): Promise<Added> {
  const ends = fixations.endTimestamps;
  const middles = fixations.timestamps.map((start, i) => (ends[i] > start ? (start + ends[i]) / 2n : start));
  const rising = risingTimestamps(middles, "the fixations' middles");
  const { x, y, error, bridged } = await mapChecked(
    rising,
    pointsOf(fixations, FIXATION_IN_SCENE),
    homographies,
    options,
  );
  return { columns: named([...FIXATION_ON_SURFACE, MAPPING_ERROR, BRIDGED], [x, y, error, new Float64Array(bridged)]) };
}

/**
 * Adds `fixation x [surface coord]` and `fixation y [surface coord]`: the mean of each fixation's samples in gaze from
 * `mapGaze`. `share mapped` is the share of its samples in that mean, and `share left out` that of samples in a blink or
 * while the tracker was not worn. `share bridged` and `mapping error [surface coord]` are means too. Given homographies
 * instead of gaze, it maps each fixation's mean scene position at its middle, which is less exact when the head moves.
 */
export async function mapFixations(
  fixations: Events,
  mappedGaze: Stream,
  options?: MapFixationsOptions,
): Promise<Events> {
  const checked = readOptions<MapFixationsOptions>('surface.mapFixations', options, { ...rules, ...sampleChoiceRules });
  if (!(fixations instanceof Events)) throw invalidInput(`fixations must be events, not ${describeValue(fixations)}.`);
  checkFree(fixations, FIXATION_ON_SURFACE, checked.overwrite);
  const [xColumn] = FIXATION_ON_SURFACE;
  if (mappedGaze instanceof Stream && mappedGaze.has(HOMOGRAPHY[0])) {
    const stray = Object.keys(checked).find((name) => name in sampleChoiceRules);
    if (stray) throw invalidInput(`The option "${stray}" chooses samples, so it needs gaze from mapGaze.`);
    return mapByPart(fixations, homographiesArgument(mappedGaze), xColumn, (part, partner) =>
      atMiddles(part, partner, checked),
    );
  }
  const stray = Object.keys(checked).find((name) => name in mapRules);
  if (stray) throw invalidInput(`The gaze is mapped already, so give the option "${stray}" to mapGaze.`);
  streamWith(mappedGaze, GAZE_ON_SURFACE, 'mappedGaze must come from mapGaze');
  return mapByPart(fixations, mappedGaze, xColumn, (part, partner) => meansOver(part, partner, checked));
}
