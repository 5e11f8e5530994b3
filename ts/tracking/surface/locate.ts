import type { Warning } from '../../runtime/errors.js';
import { startTask, type TaskOptions } from '../../runtime/tasks/task.js';
import { TIMESTAMP, type ColumnInput } from '../../table/columns.js';
import { columnsOfRows, FRAME_INDEX, MARKER_COUNT, named, OUTLIERS, REPROJECTION_ERROR } from './inputs/columns.js';
import type { FrameSightings, Sighting } from './sightings.js';

/** A homography or a pose for one frame. */
export interface Solution {
  readonly values: ArrayLike<number>;
  readonly errorPx: number;
  /** Those of the sightings that it rests on. */
  readonly inliers: readonly Sighting[];
}

export type Solver = (sightings: readonly Sighting[]) => Solution | undefined;

export interface LocateOptions extends TaskOptions {
  /** The layout's, by place. */
  readonly names: readonly string[];
  readonly minMarkers: number;
  /** Whether a marker that is mostly an outlier is left out of every frame. */
  readonly dropMisplaced: boolean;
}

/** One frame may be chance; a marker that disagrees in most frames, and in this many, is in the wrong place. */
const MIN_FRAMES_TO_JUDGE = 3;

const distinct = (sightings: readonly Sighting[]): Set<number> => new Set(sightings.map(({ marker }) => marker));

function increment(counts: number[], markers: Iterable<number>): void {
  for (const marker of markers) counts[marker]++;
}

/** For each marker, the frames in which it was seen, seen twice, seen in a solved frame, and left out of the solution. */
function tally(
  frames: readonly FrameSightings[],
  solutions: readonly (Solution | undefined)[],
  count: number,
): Record<'seen' | 'twice' | 'judged' | 'rejected', number[]> {
  const [seen, twice, judged, rejected] = [0, 1, 2, 3].map(() => new Array<number>(count).fill(0));
  frames.forEach(({ sightings }, i) => {
    const [present, solution] = [distinct(sightings), solutions[i]];
    const doubled = distinct(
      sightings.filter((one, at) => sightings.findIndex(({ marker }) => marker === one.marker) < at),
    );
    increment(seen, present);
    increment(twice, doubled);
    if (!solution) return;
    const used = distinct(solution.inliers);
    increment(judged, present);
    increment(
      rejected,
      [...present].filter((marker) => !used.has(marker) && !doubled.has(marker)),
    );
  });
  return { seen, twice, judged, rejected };
}

export const CHECK_LAYOUT =
  "Check each marker's place, and that its size is that of the black square, without the white margin.";

function whyNone(frames: readonly FrameSightings[], minMarkers: number): string {
  if (frames.length === 0)
    return "Nothing in the layout was detected. Check the markers' family and ids against the layout.";
  if (frames.every(({ sightings }) => distinct(sightings).size < minMarkers)) {
    return `No frame shows ${minMarkers} of the layout's markers. Add markers, or lower minMarkers.`;
  }
  return `The detections do not fit the layout. ${CHECK_LAYOUT}`;
}

/** Solves every frame. Returns the columns, with the solutions' values under `valueNames`, and what was wrong with which marker. */
export async function locate(
  frames: readonly FrameSightings[],
  solve: Solver,
  valueNames: readonly string[],
  options: LocateOptions,
): Promise<{ columns: Record<string, ColumnInput>; solved: Solution[]; warnings: Warning[] }> {
  const { names, minMarkers, dropMisplaced } = options;
  const step = startTask(options, frames.length);
  const attempt: Solver = (sightings) => {
    const solution = distinct(sightings).size >= minMarkers ? solve(sightings) : undefined;
    return solution && solution.inliers.length >= minMarkers ? solution : undefined;
  };
  const solutions: (Solution | undefined)[] = [];
  for (const { sightings } of frames) await step(solutions.push(attempt(sightings)));

  const { seen, twice, judged, rejected } = tally(frames, solutions, names.length);
  const misplaced = (marker: number): boolean =>
    dropMisplaced && rejected[marker] >= MIN_FRAMES_TO_JUDGE && 2 * rejected[marker] > judged[marker];
  for (const [i, { sightings }] of frames.entries()) {
    if (!(solutions[i]?.inliers ?? sightings).some(({ marker }) => misplaced(marker))) continue;
    solutions[i] = attempt(sightings.filter(({ marker }) => !misplaced(marker)));
    await step(frames.length);
  }

  const solved = frames.flatMap((frame, i) => (solutions[i] ? [{ ...frame, ...solutions[i] }] : []));
  const warnings: Warning[] = [];
  const report = (code: string, counts: readonly number[], test: (marker: number) => boolean, what: string): void => {
    const list = names.flatMap((name, marker) =>
      counts[marker] > 0 && test(marker) ? [`${name} (${counts[marker]} of ${seen[marker]} frames)`] : [],
    );
    if (list.length > 0) warnings.push({ code, message: `${what}: ${list.join(', ')}.` });
  };
  report('MISPLACED_MARKER', rejected, misplaced, 'Left out everywhere, for not being where the layout says');
  report(
    'OUTLIER_MARKER',
    rejected,
    (marker) => !misplaced(marker),
    'Left out of frames in which the other markers disagreed',
  );
  report(
    'DUPLICATE_MARKER',
    twice,
    () => true,
    'Seen more than once in a frame; a copy that does not fit was left out',
  );
  const unseen = names.filter((_, marker) => seen[marker] === 0);
  if (solved.length === 0)
    warnings.push({ code: 'NOT_LOCATED', message: `No frame could be located. ${whyNone(frames, minMarkers)}` });
  else if (unseen.length > 0)
    warnings.push({ code: 'MARKER_NOT_SEEN', message: `In the layout, but never detected: ${unseen.join(', ')}.` });

  const columns = {
    [TIMESTAMP]: BigInt64Array.from(solved, ({ timestamp }) => timestamp),
    [FRAME_INDEX]: Float64Array.from(solved, ({ index }) => index),
    ...named(
      valueNames,
      columnsOfRows(
        solved.map(({ values }) => values),
        valueNames.length,
      ),
    ),
    [MARKER_COUNT]: Int32Array.from(solved, ({ inliers }) => inliers.length),
    [REPROJECTION_ERROR]: Float64Array.from(solved, ({ errorPx }) => errorPx),
    [OUTLIERS]: solved.map(({ sightings, inliers }) =>
      sightings.flatMap((one) => (inliers.includes(one) ? [] : [names[one.marker]])).join(' '),
    ),
  };
  return { columns, solved, warnings };
}
