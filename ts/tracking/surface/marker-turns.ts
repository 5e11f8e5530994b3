import type { Warning } from '../../runtime/errors.js';
import { startTask, type TaskOptions } from '../../runtime/tasks/task.js';
import type { Solver } from './locate.js';
import type { FrameSightings } from './sightings.js';

/** One way to read a layout. */
export interface Reading<Marker> {
  readonly markers: readonly Marker[];
  readonly warning?: Warning;
}

const SAMPLE_FRAMES = 12;

function describe(turns: number, mirrored: boolean): Warning {
  if (mirrored) {
    const message =
      `The markers fit the layout only with its y axis pointing the other way${turns > 0 ? ', and turned' : ''}, so it was read ` +
      `that way. Check coordinateSystem: y points down in "opencv" and up in "psychopy".`;
    return { code: 'LAYOUT_MIRRORED', message };
  }
  const cause =
    turns === 2 ? " The AprilTag project's pictures are OpenCV's turned by 180°, and a layout describes OpenCV's." : '';
  const message =
    `All markers are turned by ${90 * turns}° from the layout, which was read that way.${cause} A column "rotation" ` +
    `of ${90 * turns} says so in the layout.`;
  return { code: 'MARKERS_TURNED', message };
}

/** A flat layout with all of its markers turned or mirrored alike, in each of the seven ways. */
export function turnedReadings<Marker extends { readonly corners: readonly unknown[] }>(
  markers: readonly Marker[],
): Reading<Marker>[] {
  const all = [false, true].flatMap((mirrored) =>
    [0, 2, 1, 3].map((turns) => ({
      markers: markers.map((marker) => {
        const corners = mirrored ? marker.corners.toReversed() : marker.corners;
        return { ...marker, corners: corners.map((_, i) => corners[(i + turns) % 4]) };
      }),
      warning: describe(turns, mirrored),
    })),
  );
  return all.slice(1);
}

/**
 * The layout as given, unless another reading explains far more of what was seen. One marker fits any reading, so
 * this takes frames with two or more.
 */
export async function bestReading<Marker>(
  given: readonly Marker[],
  others: readonly Reading<Marker>[],
  frames: readonly FrameSightings[],
  solverFor: (markers: readonly Marker[]) => Solver,
  { signal }: TaskOptions,
): Promise<Reading<Marker>> {
  const telling = frames.filter(({ sightings }) => sightings.length > 1);
  const sample = telling.filter((_, i) => i % Math.ceil(telling.length / SAMPLE_FRAMES) === 0);
  const step = startTask({ signal });
  const explained = async (markers: readonly Marker[]): Promise<number> => {
    const solve = solverFor(markers);
    let count = 0;
    for (const { sightings } of sample) await step((count += solve(sightings)?.inliers.length ?? 0));
    return count;
  };
  const total = sample.reduce((sum, { sightings }) => sum + sightings.length, 0);
  let best: Reading<Marker> = { markers: given };
  let toBeat = Math.max(2 * (await explained(given)), total / 2);
  for (const reading of others) {
    if (toBeat >= total) break;
    const count = await explained(reading.markers);
    if (count > toBeat) [best, toBeat] = [reading, count];
  }
  return best;
}
