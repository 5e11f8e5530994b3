import { MISSING_INT64 } from '../../../io/csv/columns.js';
import { invalidInput, PhysiolensError } from '../../../runtime/errors.js';
import { oneOf, readOptions, type Rules } from '../../../runtime/options.js';
import { Epochs } from '../../../table/epochs.js';
import { eventsArgument, type Events } from '../../../table/events.js';
import { Table } from '../../../table/table.js';
import { NS_PER_S, since, timestamp } from '../../../table/timestamps.js';
import { columnsOf, epochColumns, warningIf } from '../results.js';
import { milliseconds } from '../series.js';
import { GAZE_COLUMNS, type GazeSpace } from '../stream-input.js';
import { isPlaced, measureChecked, type AoiMeasures, type PlacedFixation, type VisitOptions } from './measures.js';
import { aoiArgument, type AoiInput } from './read.js';

export interface AoiOptions extends VisitOptions {
  /** The coordinates in which the areas are given. Default: `'surface'`. */
  space?: GazeSpace;
  /** The timestamp from which the time to first fixation counts, where there are no epochs. Default: the first fixation's start. */
  origin?: bigint;
}

export const aoiRules: Rules<AoiOptions> = {
  maxGapMs: milliseconds,
  space: oneOf('surface', 'scene', 'angles', 'norm'),
  origin: timestamp,
};

function placedFixations(events: Events, space: GazeSpace, zero: bigint): PlacedFixation[] {
  const columns = GAZE_COLUMNS[space].map((name) => name.replace(/^gaze/, 'fixation'));
  if (!columns.every((name) => events.has(name))) {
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

/** A row of measures for each area of interest; with epochs of fixations, for each epoch and area. */
export function measureAois(fixations: Events | Epochs<Events>, aois: AoiInput, options?: AoiOptions): Table {
  const { space = 'surface', origin, maxGapMs } = readOptions('eye.measureAois', options, aoiRules);
  const epochs = fixations instanceof Epochs ? [...fixations] : undefined;
  if (epochs && origin !== undefined) throw invalidInput('Each epoch has its own time zero, so origin has no use.');
  const events = eventsArgument(fixations instanceof Epochs ? fixations.source : fixations, 'eye.measureAois');
  const set = aoiArgument(aois);
  const zero = origin ?? events.timestamps.at(0) ?? 0n;
  const all = placedFixations(events, space, zero);
  const seconds = (ns: bigint): number => Number(ns) / NS_PER_S;
  const perEpoch = epochs?.flatMap((epoch) => {
    const [at, fromS, toS] = [seconds(epoch.timestamp - zero), -seconds(epoch.beforeNs), seconds(epoch.afterNs)];
    const near = events.filter((row) => all[row].endS >= at + fromS && all[row].startS <= at + toS);
    return measureChecked(placedFixations(near, space, epoch.timestamp), set.aois, { fromS, toS, maxGapMs }).map(
      (row) => ({ ...row, epoch }),
    );
  });
  const rows: AoiMeasures[] = perEpoch ?? measureChecked(all, set.aois, { maxGapMs });

  const unplaced = all.filter((one) => !isPlaced(one)).length;
  const noHit = unplaced < all.length && !rows.some(({ fixationCount }) => fixationCount > 0);
  const warnings = [
    ...fixations.warnings,
    ...set.warnings,
    ...warningIf(
      unplaced > 0,
      'UNPLACED_FIXATIONS',
      `${unplaced} of ${all.length} fixations have no position or no end, and count for no area.`,
    ),
    ...warningIf(
      noHit,
      'NO_HITS',
      'No fixation lies in any area. Are the areas in the same coordinates as the fixations?',
    ),
  ];
  const inMs = rows.map((row) => {
    const times = Object.entries(row).filter(([key]) => key.endsWith('S')) as [string, number][];
    return { ...row, ...Object.fromEntries(times.map(([key, s]) => [key, Math.round(s * 1e9) / 1e6])) };
  });
  const measures = columnsOf<AoiMeasures>(inMs, {
    name: 'aoi',
    fixationCount: 'fixation count',
    dwellTimeS: 'dwell time [ms]',
    dwellShare: 'dwell share',
    meanFixationDurationS: 'mean fixation duration [ms]',
    timeToFirstFixationS: 'time to first fixation [ms]',
    firstFixationDurationS: 'first fixation duration [ms]',
    visitCount: 'visit count',
    meanVisitDurationS: 'mean visit duration [ms]',
  });
  return new Table(
    { ...(perEpoch && epochColumns(perEpoch.map(({ epoch }) => epoch))), ...measures },
    { metadata: events.metadata, warnings },
  );
}
