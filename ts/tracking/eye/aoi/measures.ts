import { invalidInput } from '../../../runtime/errors.js';
import { finiteNumber, readOptions, rule, type Rules } from '../../../runtime/options.js';
import { milliseconds, ROUNDING_S } from '../series.js';
import { aoiArgument, type AoiInput } from './read.js';
import { contains, type Aoi } from './shapes.js';

/** A fixation in the coordinates of the areas. Its position is `NaN` where it could not be placed. */
export interface PlacedFixation {
  readonly startS: number;
  readonly endS: number;
  readonly x: number;
  readonly y: number;
}

export interface VisitOptions {
  /** A longer time between two fixations in an area starts a new visit. Default: 500. */
  maxGapMs?: number;
}

export interface AoiWindowOptions extends VisitOptions {
  /** The time to measure. A fixation across either end counts with its part within. Default: all. */
  fromS?: number;
  toS?: number;
}

/** Where no fixation in the window could be placed at all, the counts and sums too are `NaN`. */
export interface AoiMeasures {
  readonly name: string;
  /** Of the fixations whose position lies in the area. */
  readonly fixationCount: number;
  /** The sum of the durations of the fixations in the area. */
  readonly dwellTimeS: number;
  /** The dwell time as a share of that of all placed fixations. */
  readonly dwellShare: number;
  readonly meanFixationDurationS: number;
  /** From time 0; it is 0 where a fixation in the area is under way then. */
  readonly timeToFirstFixationS: number;
  readonly firstFixationDurationS: number;
  /** Runs of fixations in the area with none elsewhere between them. */
  readonly visitCount: number;
  /** From the start of a visit's first fixation to the end of its last. */
  readonly meanVisitDurationS: number;
}

const rules: Rules<AoiWindowOptions> = { maxGapMs: milliseconds, fromS: finiteNumber, toS: finiteNumber };

export const isPlaced = ({ x, y }: PlacedFixation): boolean => Number.isFinite(x + y);
const totalTime = (parts: readonly { startS: number; endS: number }[]): number =>
  parts.reduce((sum, { startS, endS }) => sum + endS - startS, 0);

/** The fixations that reach into a window, each cut to its part within. */
export function withinWindow(all: readonly PlacedFixation[], window: AoiWindowOptions): PlacedFixation[] {
  const { fromS = -Infinity, toS = Infinity } = window;
  return all
    .filter(({ startS, endS }) => endS > fromS && startS < toS)
    .map((one) => ({ ...one, startS: Math.max(one.startS, fromS), endS: Math.min(one.endS, toS) }));
}

/** For checked areas, and checked fixations in order of their start. */
export function measureChecked(
  all: readonly PlacedFixation[],
  aois: readonly Aoi[],
  options: AoiWindowOptions,
): AoiMeasures[] {
  const { maxGapMs = 500 } = options;
  const fixations = withinWindow(all, options);
  const placed = fixations.filter(isPlaced);
  const ifSeen = (value: number): number => (placed.length > 0 ? value : NaN);
  const areas = new Map<string, Aoi[]>();
  for (const aoi of aois) if (!areas.get(aoi.name)?.push(aoi)) areas.set(aoi.name, [aoi]);
  return [...areas].map(([name, shapes]) => {
    const hits = fixations.map(({ x, y }) => shapes.some((shape) => contains(shape, x, y)));
    const inside = fixations.filter((_, i) => hits[i]);
    const visits: { startS: number; endS: number }[] = [];
    fixations.forEach(({ startS, endS }, i) => {
      if (!hits[i]) return;
      if (hits[i - 1] && startS - fixations[i - 1].endS <= maxGapMs / 1000 + ROUNDING_S)
        visits[visits.length - 1].endS = endS;
      else visits.push({ startS, endS });
    });
    const first = inside.find(({ endS }) => endS > 0) ?? { startS: NaN, endS: NaN };
    return {
      name,
      fixationCount: ifSeen(inside.length),
      dwellTimeS: ifSeen(totalTime(inside)),
      dwellShare: totalTime(inside) / totalTime(placed),
      meanFixationDurationS: totalTime(inside) / inside.length,
      timeToFirstFixationS: Math.max(first.startS, 0),
      firstFixationDurationS: first.endS - first.startS,
      visitCount: ifSeen(visits.length),
      meanVisitDurationS: totalTime(visits) / visits.length,
    };
  });
}

/** The measures of each area, from a list of fixations such as `ivt` and `idt` give. Overlapping areas each count a fixation. */
export function aoiMeasures(
  fixations: readonly PlacedFixation[],
  aois: AoiInput,
  options?: AoiWindowOptions,
): AoiMeasures[] {
  const checked = readOptions('eye.aoiMeasures', options, rules);
  if ((checked.fromS ?? -Infinity) > (checked.toS ?? Infinity)) throw invalidInput('fromS is after toS.');
  const fixation = rule(
    '{ startS, endS, x, y }, with the end not before the start',
    (value): value is PlacedFixation => {
      const { startS, endS, x, y } = Object(value) as PlacedFixation;
      return (
        Number.isFinite(startS) &&
        Number.isFinite(endS) &&
        endS >= startS &&
        typeof x === 'number' &&
        typeof y === 'number'
      );
    },
  );
  const list = Array.from(rule('an array', Array.isArray)(fixations, 'fixations'), (one, i) =>
    fixation(one, `fixations[${i}]`),
  );
  return measureChecked(
    list.sort((a, b) => a.startS - b.startS),
    aoiArgument(aois).aois,
    checked,
  );
}
