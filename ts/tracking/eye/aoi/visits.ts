import { ROUNDING_S } from '../series.js';
import { withinWindow, type AoiWindowOptions, type PlacedFixation } from './measures.js';
import { contains, sizeOf, type Aoi } from './shapes.js';

/** Stands for every place that is in no area, and for fixations without a position. */
export const OUTSIDE = '(outside)';

/** A run of fixations in one area. */
export interface Visit {
  readonly name: string;
  readonly startS: number;
  endS: number;
  fixationCount: number;
}

/** The visits in their order. Where areas overlap, a fixation is in the smallest shape that holds it. */
export function visitsOf(
  fixations: readonly PlacedFixation[],
  aois: readonly Aoi[],
  options: AoiWindowOptions,
): Visit[] {
  const { maxGapMs = 500 } = options;
  const smallestFirst = aois.toSorted((a, b) => sizeOf(a) - sizeOf(b));
  const visits: Visit[] = [];
  for (const { startS, endS, x, y } of withinWindow(fixations, options)) {
    const name = smallestFirst.find((aoi) => contains(aoi, x, y))?.name ?? OUTSIDE;
    const last = visits.at(-1);
    if (last?.name === name && startS - last.endS <= maxGapMs / 1000 + ROUNDING_S) {
      last.endS = endS;
      last.fixationCount++;
    } else visits.push({ name, startS, endS, fixationCount: 1 });
  }
  return visits;
}

export interface Transition {
  readonly from: string;
  readonly to: string;
  readonly count: number;
  /** Of all the transitions that leave `from`; `NaN` where there is none. */
  readonly probability: number;
}

/** A count for each ordered pair of different names. Visits of any other name are passed over. */
export function transitionsOf(visits: readonly Visit[], names: readonly string[]): Transition[] {
  const path = visits.map(({ name }) => names.indexOf(name)).filter((index) => index >= 0);
  const counts = names.map(() => new Float64Array(names.length));
  path.slice(1).forEach((to, i) => (counts[path[i]][to] += Number(to !== path[i])));
  return names.flatMap((from, i) => {
    const leaving = counts[i].reduce((sum, count) => sum + count, 0);
    return names.flatMap((to, j) =>
      i === j ? [] : [{ from, to, count: counts[i][j], probability: counts[i][j] / leaving }],
    );
  });
}
