// Divides a table of fixations into the stretches that are measured apart: each recording's, or each epoch's.
import { MISSING_INT64 } from '../../../io/csv/columns.js';
import { describeValue, invalidInput, PhysiolensError, type Warning } from '../../../runtime/errors.js';
import { oneOf, type Rule, type Rules } from '../../../runtime/options.js';
import { mergeWarnings } from '../../../runtime/warnings.js';
import { CLOCK, RECORDING_ID, type ColumnInput } from '../../../table/columns.js';
import { Epochs, type Epoch } from '../../../table/epochs.js';
import { eventsArgument, type Events } from '../../../table/events.js';
import { timeParts, type Part } from '../../../table/parts.js';
import type { Labels } from '../../../table/row-groups.js';
import { Table } from '../../../table/table.js';
import { NS_PER_S, since, timestamp } from '../../../table/timestamps.js';
import { epochColumns, labelsOfEpoch, partColumns, partName, warningIf } from '../results.js';
import { milliseconds } from '../series.js';
import { fixationColumns, hasColumns, type GazeSpace } from '../spaces.js';
import { isPlaced, type PlacedFixation, type VisitOptions } from './measures.js';
import { aoiArgument, type AoiInput } from './read.js';
import { contains, type Aoi } from './shapes.js';

export interface AoiOptions extends VisitOptions {
  /** The coordinates in which the areas are given. Default: `'surface'`. */
  space?: GazeSpace;
  /**
   * The timestamp from which times count, where there are no epochs. For fixations of several recordings, give a table
   * with the start of each, such as a dataset's `sections`. Default: the start of each recording's first fixation.
   */
  origin?: bigint | Table;
}

const SECTION_START = 'section start time [ns]';

const originRule: Rule<bigint | Table> = (value, name) => {
  if (!(value instanceof Table)) return timestamp(value, name);
  if (hasColumns(value, [RECORDING_ID, SECTION_START])) return value;
  throw invalidInput(`As a table, ${name} needs the columns "${RECORDING_ID}" and "${SECTION_START}".`);
};

export const aoiRules: Rules<AoiOptions> = {
  maxGapMs: milliseconds,
  space: oneOf('surface', 'scene', 'angles', 'norm'),
  origin: originRule,
};

/** Fixations in order of their start, with times from the window's zero. */
export interface FixationWindow {
  readonly fixations: readonly PlacedFixation[];
  readonly fromS?: number;
  readonly toS?: number;
  /** False after a jump of the clock, when the time since the origin is unknown. */
  readonly timed: boolean;
  readonly labels: Labels;
  readonly epoch?: Epoch<Events>;
}

function placedFixations(events: Events, space: GazeSpace, zero: bigint): PlacedFixation[] {
  const columns = fixationColumns(events, space);
  if (!hasColumns(events, columns)) {
    const help =
      space === 'surface' ? ' Map them onto the surface first, or choose the space in which the areas are given.' : '';
    throw new PhysiolensError('NOT_FOUND', `The fixations lack "${columns.join('" and "')}".${help}`);
  }
  const [x, y] = columns.map((name) => events.numbers(name));
  const [starts, ends] = [events.timestamps, events.endTimestamps].map((times) => since(times, zero, NS_PER_S));
  // One without an end has no duration to count, but still parts two visits.
  return Array.from(events.endTimestamps, (end, i) =>
    end === MISSING_INT64
      ? { startS: starts[i], endS: starts[i], x: NaN, y: NaN }
      : { startS: starts[i], endS: ends[i], x: x[i], y: y[i] },
  );
}

function originOf({ table, labels }: Part<Events>, origin: AoiOptions['origin']): bigint {
  if (!(origin instanceof Table)) return origin ?? table.timestamps.at(0) ?? 0n;
  const ids = { 'section id': table.metadata.sectionId, [RECORDING_ID]: table.metadata.recordingId };
  const rowWith = (name: keyof typeof ids): number =>
    origin.has(name) ? origin.texts(name).findIndex((id) => id === ids[name]) : -1;
  const row = [rowWith('section id'), rowWith(RECORDING_ID)].find((found) => found >= 0);
  const start = row === undefined ? MISSING_INT64 : origin.column(SECTION_START)[row];
  if (start !== MISSING_INT64) return start;
  throw new PhysiolensError(
    'NOT_FOUND',
    `The table of origins has no start for ${partName(labels) || 'these fixations'}.`,
  );
}

function partWindows(parts: readonly Part<Events>[], { space = 'surface', origin }: AoiOptions): FixationWindow[] {
  const recordings = new Set(parts.map(({ labels }) => labels.get(RECORDING_ID))).size;
  if (typeof origin === 'bigint' && recordings > 1)
    throw invalidInput(
      `One origin, ${describeValue(origin)}, cannot serve ${recordings} recordings. Give their sections.`,
    );
  return parts.map((part) => ({
    fixations: placedFixations(part.table, space, originOf(part, origin)),
    timed: origin === undefined || (part.labels.get(CLOCK) ?? 0) === 0,
    labels: part.labels,
  }));
}

function epochWindows(epochs: Epochs<Events>, parts: readonly Part<Events>[], space: GazeSpace): FixationWindow[] {
  return [...epochs].map((epoch) => {
    const labels = labelsOfEpoch(epoch);
    const [from, to] = [epoch.timestamp - epoch.beforeNs, epoch.timestamp + epoch.afterNs];
    // An epoch in which no fixation starts does not show its clock, and one may still be under way in it.
    const reaching = parts
      .filter((part) => [...labels].every(([name, value]) => part.labels.get(name) === value))
      .map(({ table }) => {
        const [starts, ends] = [table.timestamps, table.endTimestamps];
        return table.filter((row) => (ends[row] >= from || starts[row] >= from) && starts[row] <= to);
      });
    const near = reaching.find(({ length }) => length > 0) ?? epochs.source.slice(0, 0);
    return {
      fixations: placedFixations(near, space, epoch.timestamp),
      fromS: Number(-epoch.beforeNs) / NS_PER_S,
      toS: Number(epoch.afterNs) / NS_PER_S,
      timed: true,
      labels,
      epoch,
    };
  });
}

function doubtsAbout(
  events: Events,
  windows: readonly FixationWindow[],
  aois: readonly Aoi[],
  space: GazeSpace,
): Warning[] {
  const unplaced = placedFixations(events, space, 0n).filter((one) => !isPlaced(one)).length;
  const hit = windows.some(({ fixations }) => fixations.some(({ x, y }) => aois.some((aoi) => contains(aoi, x, y))));
  return [
    ...warningIf(
      unplaced > 0,
      'UNPLACED_FIXATIONS',
      `${unplaced} of ${events.length} fixations have no position or no end, and count for no area.`,
    ),
    ...warningIf(
      unplaced < events.length && !hit,
      'NO_HITS',
      'No fixation lies in any area. Are the areas in the same coordinates as the fixations?',
    ),
  ];
}

/** A table of the rows that `rowsOf` makes for each window, after the columns that say which window. */
export function tableByWindow<Row>(
  owner: string,
  fixations: Events | Epochs<Events>,
  input: AoiInput,
  options: AoiOptions,
  rowsOf: (window: FixationWindow, aois: readonly Aoi[]) => readonly Row[],
  columnsOf: (rows: readonly Row[]) => Record<string, ColumnInput>,
): Table {
  const epochs = fixations instanceof Epochs ? fixations : undefined;
  if (epochs && options.origin !== undefined)
    throw invalidInput('Each epoch has its own time zero, so origin has no use.');
  const events = eventsArgument(epochs?.source ?? fixations, owner);
  const { aois, warnings } = aoiArgument(input);
  const { space = 'surface' } = options;
  const parts = timeParts(events);
  const windows = epochs ? epochWindows(epochs, parts, space) : partWindows(parts, options);
  const rows = windows.flatMap((window) => rowsOf(window, aois).map((row) => ({ row, window })));
  return new Table(
    {
      ...partColumns(rows.map(({ window }) => window.labels)),
      ...(epochs && epochColumns(rows.flatMap(({ window }) => window.epoch ?? []))),
      ...columnsOf(rows.map(({ row }) => row)),
    },
    {
      metadata: events.metadata,
      warnings: mergeWarnings(fixations.warnings, warnings, doubtsAbout(events, windows, aois, space)),
    },
  );
}
